using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>Registers any number of distinct types, up to 10,000.</summary>
internal static class ManyTypes
{
    private static readonly Type[] _markers = [.. typeof(object).Assembly.GetExportedTypes().Where(type => type.IsClass && !type.IsAbstract && !type.IsGenericType).Take(100)];

    public static void Add(int count, Injector injector, IServiceCollection services)
    {
        var add = typeof(ManyTypes).GetMethod(nameof(AddOne))!;
        for (var n = 0; n < count; n++)
        {
            add.MakeGenericMethod(_markers[n / 100], _markers[n % 100]).Invoke(null, [injector, services]);
        }
    }

    public static void AddOne<TFirst, TSecond>(Injector injector, IServiceCollection services)
    {
        injector.Provide(_ => new Numbered<TFirst, TSecond>());
        services.AddSingleton(_ => new Numbered<TFirst, TSecond>());
    }
}
