namespace Do.Benchmarks;

internal static class DoSetup
{
    public static Injector Lambdas()
    {
        var injector = new Injector();
        injector.Provide(_ => new Settings());
        injector.Provide(_ => new Clock());
        injector.Provide(_ => new Cache());
        injector.Provide(_ => new Mailer());
        injector.ProvideTransient(i => new Checkout(i.Invoke<Basket>(), i.Invoke<Payment>()));
        injector.ProvideTransient(i => new Basket(i.Invoke<Prices>(), i.Invoke<Stock>()));
        injector.ProvideTransient(i => new Payment(i.Invoke<Gateway>(), i.Invoke<Fraud>()));
        injector.ProvideTransient(i => new Prices(i.Invoke<Taxes>(), i.Invoke<Settings>()));
        injector.ProvideTransient(i => new Stock(i.Invoke<Settings>()));
        injector.ProvideTransient(i => new Gateway(i.Invoke<Retries>(), i.Invoke<Settings>()));
        injector.ProvideTransient(i => new Fraud(i.Invoke<Clock>()));
        injector.ProvideTransient(i => new Taxes(i.Invoke<Settings>()));
        injector.ProvideTransient(i => new Retries(i.Invoke<Clock>()));
        injector.ProvideScoped(i => new Handler(i.Invoke<Repository>(), i.Invoke<Clock>()));
        injector.ProvideScoped(i => new Repository(i.Invoke<Connection>()));
        injector.ProvideScoped(i => new Connection(i.Invoke<Settings>()));
        return injector;
    }

    /// <summary>What the generator cannot see into, which is also what Do does without the generator.</summary>
    public static Injector Opaque()
    {
        var injector = new Injector();
        injector.Provide(Hide(_ => new Settings()));
        injector.Provide(Hide(_ => new Clock()));
        injector.ProvideTransient(Hide(i => new Checkout(i.Invoke<Basket>(), i.Invoke<Payment>())));
        injector.ProvideTransient(Hide(i => new Basket(i.Invoke<Prices>(), i.Invoke<Stock>())));
        injector.ProvideTransient(Hide(i => new Payment(i.Invoke<Gateway>(), i.Invoke<Fraud>())));
        injector.ProvideTransient(Hide(i => new Prices(i.Invoke<Taxes>(), i.Invoke<Settings>())));
        injector.ProvideTransient(Hide(i => new Stock(i.Invoke<Settings>())));
        injector.ProvideTransient(Hide(i => new Gateway(i.Invoke<Retries>(), i.Invoke<Settings>())));
        injector.ProvideTransient(Hide(i => new Fraud(i.Invoke<Clock>())));
        injector.ProvideTransient(Hide(i => new Taxes(i.Invoke<Settings>())));
        injector.ProvideTransient(Hide(i => new Retries(i.Invoke<Clock>())));
        injector.ProvideScoped(Hide(i => new Handler(i.Invoke<Repository>(), i.Invoke<Clock>())));
        injector.ProvideScoped(Hide(i => new Repository(i.Invoke<Connection>())));
        injector.ProvideScoped(Hide(i => new Connection(i.Invoke<Settings>())));
        return injector;
    }

    public static Injector Wired()
    {
        var injector = new Injector();
        injector.Provide<Settings>();
        injector.Provide<Clock>();
        injector.Provide<Cache>();
        injector.Provide<Mailer>();
        injector.ProvideTransient<Checkout>();
        injector.ProvideTransient<Basket>();
        injector.ProvideTransient<Payment>();
        injector.ProvideTransient<Prices>();
        injector.ProvideTransient<Stock>();
        injector.ProvideTransient<Gateway>();
        injector.ProvideTransient<Fraud>();
        injector.ProvideTransient<Taxes>();
        injector.ProvideTransient<Retries>();
        injector.ProvideScoped<Handler>();
        injector.ProvideScoped<Repository>();
        injector.ProvideScoped<Connection>();
        return injector;
    }

    public static Func<Injector, T> Hide<T>(Func<Injector, T> provider) => provider;
}
