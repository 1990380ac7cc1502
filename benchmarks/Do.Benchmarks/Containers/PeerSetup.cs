using Autofac;
using Grace.DependencyInjection;
using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>A catalog's services in each peer, by type, which is what each of them compiles.</summary>
internal static class PeerSetup
{
    public const string Name = "replica";

    public static DependencyInjectionContainer Grace(ServiceDescriptor[] catalog)
    {
        var container = new DependencyInjectionContainer();
        container.Configure(exports => Array.ForEach(catalog, entry =>
        {
            var export = exports.Export(entry.ImplementationType).As(entry.ServiceType);
            _ = entry.Lifetime switch
            {
                ServiceLifetime.Singleton => export.Lifestyle.Singleton(),
                ServiceLifetime.Scoped => export.Lifestyle.SingletonPerScope(),
                _ => export,
            };
        }));
        return container;
    }

    public static SimpleInjector.Container SimpleInjector(ServiceDescriptor[] catalog)
    {
        var container = new SimpleInjector.Container();
        container.Options.DefaultScopedLifestyle = global::SimpleInjector.ScopedLifestyle.Flowing;
        container.Options.EnableAutoVerification = false;
        Array.ForEach(catalog, entry => container.Register(entry.ServiceType, entry.ImplementationType!, entry.Lifetime switch
        {
            ServiceLifetime.Singleton => global::SimpleInjector.Lifestyle.Singleton,
            ServiceLifetime.Scoped => global::SimpleInjector.Lifestyle.Scoped,
            _ => global::SimpleInjector.Lifestyle.Transient,
        }));
        return container;
    }

    public static LightInject.ServiceContainer LightInject(ServiceDescriptor[] catalog)
    {
        var container = new LightInject.ServiceContainer(new LightInject.ContainerOptions { EnablePropertyInjection = false, EnableCurrentScope = false });
        Array.ForEach(catalog, entry => container.Register(entry.ServiceType, entry.ImplementationType, entry.Lifetime switch
        {
            ServiceLifetime.Singleton => new LightInject.PerContainerLifetime(),
            ServiceLifetime.Scoped => new LightInject.PerScopeLifetime(),
            _ => (LightInject.ILifetime?)null,
        }));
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

    public static ContainerBuilder AutofacRequest()
    {
        var builder = new ContainerBuilder();
        builder.Register(_ => new Settings()).SingleInstance();
        builder.Register(_ => new Clock()).SingleInstance();
        builder.Register(c => new Connection(c.Resolve<Settings>())).InstancePerLifetimeScope();
        builder.Register<IRepository>(c => new Repository(c.Resolve<Connection>())).InstancePerLifetimeScope();
        builder.Register(c => new Query(c.Resolve<IRepository>(), c.Resolve<Clock>()));
        builder.Register(c => new Controller(c.Resolve<Query>(), c.Resolve<IRepository>()));
        return builder;
    }
}
