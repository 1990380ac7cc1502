using Autofac;

namespace Do.Benchmarks;

/// <summary>Nine transients over two singletons.</summary>
public class GraphJob : Contenders
{
    [GlobalSetup]
    public void Check() => Checks.Graph(Microsoft, DoLambdas, DoOpaque, DoWired, HandWritten, Grace, PureDi, SimpleInjector, LightInject, Autofac);

    [Benchmark(Baseline = true)]
    public Checkout Microsoft() => (Checkout)Provider.GetService(typeof(Checkout))!;

    [Benchmark]
    public Checkout DoLambdas() => Lambdas.Invoke<Checkout>();

    [Benchmark]
    public Checkout DoOpaque() => Opaque.Invoke<Checkout>();

    [Benchmark]
    public Checkout DoWired() => Wired.Invoke<Checkout>();

    [Benchmark]
    public Checkout HandWritten() => new(new(new(new(Settings), Settings), new(Settings)), new(new(new(Clock), Settings), new(Clock)));

    [Benchmark]
    public Checkout Grace() => (Checkout)GraceContainer.Locate(typeof(Checkout));

    [Benchmark]
    public Checkout PureDi() => Composition.Resolve<Checkout>();

    [Benchmark]
    public Checkout SimpleInjector() => SimpleContainer.GetInstance<Checkout>();

    [Benchmark]
    public Checkout LightInject() => (Checkout)LightContainer.GetInstance(typeof(Checkout));

    [Benchmark]
    public Checkout Autofac() => AutofacContainer.Resolve<Checkout>();
}
