using static Do.Benchmarks.DoSetup;

namespace Do.Benchmarks;

/// <summary><see cref="Catalog.Request"/>, in each of the ways that Do can be given it.</summary>
internal static class RequestSetup
{
    public static void Wire(Injector injector)
    {
        injector.Provide<Settings>();
        injector.Provide<Clock>();
        injector.ProvideScoped<Connection>();
        injector.ProvideScoped<IRepository, Repository>();
        injector.ProvideTransient<Query>();
        injector.ProvideTransient<Controller>();
    }

    public static Injector Wired()
    {
        var injector = new Injector();
        Wire(injector);
        return injector;
    }

    public static Injector InModule()
    {
        var injector = new Injector();
        injector.Use("requests", Wire);
        return injector;
    }

    public static Injector Lambdas()
    {
        var injector = new Injector();
        injector.Provide(_ => new Settings());
        injector.Provide(_ => new Clock());
        injector.ProvideScoped(i => new Connection(i.Invoke<Settings>()));
        injector.ProvideScoped<IRepository>(i => new Repository(i.Invoke<Connection>()));
        injector.ProvideTransient(i => new Query(i.Invoke<IRepository>(), i.Invoke<Clock>()));
        injector.ProvideTransient(i => new Controller(i.Invoke<Query>(), i.Invoke<IRepository>()));
        return injector;
    }

    public static Injector Opaque()
    {
        var injector = new Injector();
        injector.Provide(Hide(_ => new Settings()));
        injector.Provide(Hide(_ => new Clock()));
        injector.ProvideScoped(Hide(i => new Connection(i.Invoke<Settings>())));
        injector.ProvideScoped(Hide<IRepository>(i => new Repository(i.Invoke<Connection>())));
        injector.ProvideTransient(Hide(i => new Query(i.Invoke<IRepository>(), i.Invoke<Clock>())));
        injector.ProvideTransient(Hide(i => new Controller(i.Invoke<Query>(), i.Invoke<IRepository>())));
        return injector;
    }
}
