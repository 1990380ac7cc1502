using Microsoft.Extensions.Logging;

namespace Do.Hosting.Tests;

internal static class Hosts
{
    /// <summary>Builds a host with all of Microsoft's validation turned on.</summary>
    public static IHost Build(Action<Injector> register, Action<IServiceCollection>? configure = null, string? environment = null) => BuildFrom(
        services =>
        {
            services.AddDo(register);
            configure?.Invoke(services);
        },
        environment);

    /// <summary>The same, for a test in which the place of <c>AddDo</c> among the host's calls matters.</summary>
    public static IHost BuildFrom(Action<IServiceCollection> configure, string? environment = null)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { EnvironmentName = environment });
        builder.ConfigureContainer(new DefaultServiceProviderFactory(new() { ValidateScopes = true, ValidateOnBuild = true }));
        var logs = new Logs();
        builder.Services.AddSingleton(logs).AddSingleton<ILoggerProvider>(logs);
        configure(builder.Services);
        return builder.Build();
    }

    public static T Get<T>(this IServiceProvider services, object? name = null)
        where T : notnull => services.GetRequiredKeyedService<T>(name);

    public static T Get<T>(this IHost host, object? name = null)
        where T : notnull => host.Services.Get<T>(name);

    public static T Get<T>(this IServiceScope scope, object? name = null)
        where T : notnull => scope.ServiceProvider.Get<T>(name);

    /// <summary>Registers with the host a <see cref="Resource"/> that takes the named others.</summary>
    public static void Resource(this IServiceCollection services, Log log, Lifetime lifetime, string name, params string[] uses) =>
        services.Add(new(typeof(Resource), name, (provider, _) => new Resource(log, name, [.. uses.Select(provider.Get<Resource>)]), Enum.Parse<ServiceLifetime>($"{lifetime}")));

    /// <summary>Runs the work where services of the lifetime live, the root or a scope, and then disposes that place.</summary>
    public static void UseAndDispose(this IHost host, Lifetime lifetime, Action<IServiceProvider> work)
    {
        using (host)
        {
            using var scope = host.Services.CreateScope();
            work(lifetime == Lifetime.Singleton ? host.Services : scope.ServiceProvider);
        }
    }
}

internal sealed class Worker(Func<Task>? start = null, Func<CancellationToken, Task>? stop = null) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken) => start?.Invoke() ?? Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => stop?.Invoke(cancellationToken) ?? Task.CompletedTask;
}

internal static class LogExtensions
{
    public static Task Add(this Log log, string entry)
    {
        log.Enqueue(entry);
        return Task.CompletedTask;
    }
}
