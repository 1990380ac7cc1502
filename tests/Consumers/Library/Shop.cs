using Do;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Library;

/// <summary>Makes each kind of call that the generator rewrites, so that each kind of its code is in this assembly.</summary>
public static class Shop
{
    public static void Register(Injector injector)
    {
        Compose(injector);
        injector.ProvideValue("spare", new Settings("CHF"));
        injector.Provide<IRule>(Key<IRule>.Unique(), _ => new Rule("age"));
        injector.ProvideTransient<IRule>(Key<IRule>.Unique(), i => new Rule(i.Invoke<Settings>().Currency));
        injector.ProvideTransient<Shapes>();
        injector.ProvidePlaceholder<Tenant>();
        injector.ProvideScoped<Connection>();
        injector.ProvideScoped(i => new Session(i.Invoke<Connection>()));
        injector.Provide(async (i, _) =>
        {
            await Task.Yield();
            return new Ledger(i.Invoke<Settings>().Currency);
        });
        injector.Provide<Books>();
        injector.Use("mail", mail =>
        {
            mail.ProvideValue("server", "relay").Private();
            mail.Provide(i => new Smtp(i.Invoke<string>("server")));
            mail.Alias<IMailer, Smtp>();
        });
        injector.Decorate<IMailer>((i, inner) => new Retrying(inner, i.Invoke<Settings>()));
    }

    public static IServiceCollection AddShop(this IServiceCollection services) => services.AddDo(injector =>
    {
        Register(injector);
        injector.ProvideScoped<Audit>();
        injector.Provide<IHostedService, Courier>();
    });

    public static IDisposable OverrideByLambda(Injector injector) => injector.Override(i => new Taxes(i.Invoke<Settings>("spare")));

    public static IDisposable OverrideByType(Injector injector) => injector.Override<IMailer, Silent>();

    public static string CallUnregistered(Injector injector) => $"{injector.Create<Receipt>(7)}; {injector.Call((Payment payment) => payment.Currency)}";

    [Composition(IsPartial = true)]
    private static void Compose(Injector injector)
    {
        injector.Provide(_ => new Settings("EUR"));
        injector.ProvideTransient<Taxes>();
        injector.ProvideTransient<Prices>();
        injector.ProvideTransient<Basket>();
        injector.ProvideTransient<Payment>();
        injector.ProvideTransient<Checkout>();
    }

    internal sealed record Silent(Payment Payment) : IMailer;
}
