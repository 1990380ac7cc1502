using Pure.DI;

namespace Do.Benchmarks;

internal sealed partial class PureComposition
{
    [System.Diagnostics.Conditional("DI")]
    internal static void Setup() => DI.Setup(nameof(PureComposition))
        .Bind<Settings>().As(Pure.DI.Lifetime.Singleton).To<Settings>()
        .Bind<Clock>().As(Pure.DI.Lifetime.Singleton).To<Clock>()
        .Bind<Settings>("replica").As(Pure.DI.Lifetime.Singleton).To<Settings>()
        .Bind<Handler>().As(Pure.DI.Lifetime.Scoped).To<Handler>()
        .Bind<Repository>().Bind<IRepository>().As(Pure.DI.Lifetime.Scoped).To<Repository>()
        .Bind<Connection>().As(Pure.DI.Lifetime.Scoped).To<Connection>()
        .Root<Settings>("Settings")
        .Root<Settings>("Replica", "replica")
        .Root<Checkout>("Checkout")
        .Root<Controller>("Controller")
        .Root<Handler>("Handler");
}
