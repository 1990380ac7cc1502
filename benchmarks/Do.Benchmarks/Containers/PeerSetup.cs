using Autofac;
using Grace.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>The same sixteen services in each peer, by type, which is what each of them compiles.</summary>
internal static class PeerSetup
{
    public const string Name = "replica";

    public static readonly Type[] Singletons = [typeof(Settings), typeof(Clock), typeof(Cache), typeof(Mailer)];
    public static readonly Type[] Scoped = [typeof(Handler), typeof(Repository), typeof(Connection)];

    public static readonly Type[] Transients =
        [typeof(Checkout), typeof(Basket), typeof(Payment), typeof(Prices), typeof(Stock), typeof(Gateway), typeof(Fraud), typeof(Taxes), typeof(Retries)];

    public static DependencyInjectionContainer Grace()
    {
        var container = new DependencyInjectionContainer();
        container.Configure(exports =>
        {
            Array.ForEach(Singletons, type => exports.Export(type).As(type).Lifestyle.Singleton());
            Array.ForEach(Transients, type => exports.Export(type).As(type));
            Array.ForEach(Scoped, type => exports.Export(type).As(type).Lifestyle.SingletonPerScope());
        });
        return container;
    }

    public static SimpleInjector.Container SimpleInjector()
    {
        var container = new SimpleInjector.Container();
        container.Options.DefaultScopedLifestyle = global::SimpleInjector.ScopedLifestyle.Flowing;
        container.Options.EnableAutoVerification = false;
        Array.ForEach(Singletons, type => container.Register(type, type, global::SimpleInjector.Lifestyle.Singleton));
        Array.ForEach(Transients, type => container.Register(type, type, global::SimpleInjector.Lifestyle.Transient));
        Array.ForEach(Scoped, type => container.Register(type, type, global::SimpleInjector.Lifestyle.Scoped));
        return container;
    }

    public static LightInject.ServiceContainer LightInject()
    {
        var container = new LightInject.ServiceContainer(new LightInject.ContainerOptions { EnablePropertyInjection = false, EnableCurrentScope = false });
        Array.ForEach(Singletons, type => container.Register(type, type, new LightInject.PerContainerLifetime()));
        Array.ForEach(Transients, type => container.Register(type, type));
        Array.ForEach(Scoped, type => container.Register(type, type, new LightInject.PerScopeLifetime()));
        return container;
    }

    /// <summary>By lambda, which Autofac's guide to performance recommends.</summary>
    public static ContainerBuilder Autofac()
    {
        var builder = new ContainerBuilder();
        builder.Register(_ => new Settings()).SingleInstance();
        builder.Register(_ => new Clock()).SingleInstance();
        builder.Register(_ => new Cache()).SingleInstance();
        builder.Register(_ => new Mailer()).SingleInstance();
        builder.Register(c => new Checkout(c.Resolve<Basket>(), c.Resolve<Payment>()));
        builder.Register(c => new Basket(c.Resolve<Prices>(), c.Resolve<Stock>()));
        builder.Register(c => new Payment(c.Resolve<Gateway>(), c.Resolve<Fraud>()));
        builder.Register(c => new Prices(c.Resolve<Taxes>(), c.Resolve<Settings>()));
        builder.Register(c => new Stock(c.Resolve<Settings>()));
        builder.Register(c => new Gateway(c.Resolve<Retries>(), c.Resolve<Settings>()));
        builder.Register(c => new Fraud(c.Resolve<Clock>()));
        builder.Register(c => new Taxes(c.Resolve<Settings>()));
        builder.Register(c => new Retries(c.Resolve<Clock>()));
        builder.Register(c => new Handler(c.Resolve<Repository>(), c.Resolve<Clock>())).InstancePerLifetimeScope();
        builder.Register(c => new Repository(c.Resolve<Connection>())).InstancePerLifetimeScope();
        builder.Register(c => new Connection(c.Resolve<Settings>())).InstancePerLifetimeScope();
        return builder;
    }
}
