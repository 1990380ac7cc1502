using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>The services of each job, for the containers that register by type.</summary>
internal static class Catalog
{
    public static readonly ServiceDescriptor[] Sixteen =
    [
        .. Singletons(typeof(Settings), typeof(Clock), typeof(Cache), typeof(Mailer)),
        .. Transients(typeof(Checkout), typeof(Basket), typeof(Payment), typeof(Prices), typeof(Stock), typeof(Gateway), typeof(Fraud), typeof(Taxes), typeof(Retries)),
        .. Scoped(typeof(Handler), typeof(Repository), typeof(Connection)),
    ];

    public static readonly ServiceDescriptor[] Request = [.. AroundRepository(), ServiceDescriptor.Scoped<IRepository, Repository>()];

    public static readonly ServiceDescriptor[] Decorated =
        [.. AroundRepository(), .. Scoped(typeof(Repository)), ServiceDescriptor.Scoped<IRepository, TimedRepository.ByType>()];

    public static readonly ServiceDescriptor[] Held = [.. Request, .. Scoped(typeof(TenantHolder)), ServiceDescriptor.Scoped<Visit, Visit.ByHolder>()];

    public static readonly ServiceDescriptor[] Rules =
    [
        .. Singletons(typeof(Settings), typeof(Clock)),
        ServiceDescriptor.Transient<IRule, AgeRule>(),
        ServiceDescriptor.Transient<IRule, LimitRule>(),
        ServiceDescriptor.Transient<IRule, RegionRule>(),
        ServiceDescriptor.Transient<IRule, SeasonRule>(),
    ];

    public static string[] Names(string prefix, int count) => [.. Enumerable.Range(0, count).Select(n => $"{prefix}{n:00000}")];

    private static ServiceDescriptor[] AroundRepository() =>
        [.. Singletons(typeof(Settings), typeof(Clock)), .. Scoped(typeof(Connection)), .. Transients(typeof(Query), typeof(Controller))];

    private static IEnumerable<ServiceDescriptor> Singletons(params Type[] types) => types.Select(type => ServiceDescriptor.Singleton(type, type));

    private static IEnumerable<ServiceDescriptor> Scoped(params Type[] types) => types.Select(type => ServiceDescriptor.Scoped(type, type));

    private static IEnumerable<ServiceDescriptor> Transients(params Type[] types) => types.Select(type => ServiceDescriptor.Transient(type, type));
}
