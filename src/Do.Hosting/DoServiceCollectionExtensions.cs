using Do;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds a Do injector to a host.</summary>
public static class DoServiceCollectionExtensions
{
    /// <summary>
    /// Registers services with the host's one injector. The host can inject its public services and the <see cref="Injector"/>
    /// itself, and its providers can invoke the host's services. The host starts it before serving, and shuts it down last.
    /// </summary>
    /// <param name="services">The host's services.</param>
    /// <param name="register">Runs at once. What it registers is added to <paramref name="services"/> when it returns.</param>
    public static IServiceCollection AddDo(this IServiceCollection services, Action<Injector> register)
    {
        ArgumentNullException.ThrowIfNull(register);
        HostSetup.Of(services).Register(null, register);
        return services;
    }

    /// <inheritdoc cref="AddDo(IServiceCollection, Action{Injector})"/>
    /// <param name="services">The host's services.</param>
    /// <param name="options">The settings of the injector, which only the first call can give.</param>
    /// <param name="register">Runs at once. What it registers is added to <paramref name="services"/> when it returns.</param>
    public static IServiceCollection AddDo(this IServiceCollection services, InjectorOptions options, Action<Injector> register)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(register);
        HostSetup.Of(services).Register(options, register);
        return services;
    }

    /// <summary>
    /// Changes the injector after every <c>AddDo</c> and before anything is built: the place for a test's overrides.
    /// </summary>
    public static IServiceCollection ConfigureDo(this IServiceCollection services, Action<Injector> configure)
    {
        ArgumentNullException.ThrowIfNull(configure);
        HostSetup.Of(services).Configure(configure);
        return services;
    }
}
