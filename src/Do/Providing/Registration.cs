using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>Sets the options of a service that was just registered. Calls chain.</summary>
/// <typeparam name="T">The service type.</typeparam>
public sealed class Registration<T>
    where T : notnull
{
    internal Registration(Binding binding) => Binding = binding;

    internal Binding Binding { get; }

    /// <summary>Has <c>StartAsync</c> build this singleton. Until it is built, it is reported unhealthy.</summary>
    /// <exception cref="InjectorException">The service is scoped or transient.</exception>
    public Registration<T> Eager() => Binding.IsAlias || Binding.Lifetime == Lifetime.Singleton
        ? Set(options => options with { IsEager = true })
        : throw UsageErrors.EagerNotSingleton(Binding);

    /// <summary>Adds tags, by which <c>InvokeAll</c> and <c>HealthCheckAsync</c> select services. They are compared ordinally.</summary>
    public Registration<T> Tag(params string[] tags)
    {
        ArgumentNullException.ThrowIfNull(tags);
        Array.ForEach(tags, tag => ArgumentException.ThrowIfNullOrEmpty(tag, nameof(tags)));
        return Set(options => options with { Tags = [.. options.Tags.Union(tags)] });
    }

    /// <summary>Says that someone else owns the instance: it is neither stopped nor disposed.</summary>
    public Registration<T> Borrowed() => Set(options => options with { Ownership = Ownership.Borrowed });

    /// <summary>Has a value disposed at shutdown, as a built service is.</summary>
    public Registration<T> Owned() => Set(options => options with { Ownership = Ownership.Owned });

    /// <summary>Hides the service from everything outside the module that is registering it.</summary>
    /// <exception cref="InjectorException">No module is registering it.</exception>
    public Registration<T> Private() => Binding.Definition.Module?.Load is Staging load && load.Scope == Binding.Scope
        ? Set(options => options with { IsPrivate = true })
        : throw UsageErrors.PrivateOutsideModule(Binding.Key);

    /// <summary>Adds a dependency that the provider does not show, such as one that only a hook uses. It is built first and stopped later.</summary>
    public Registration<T> DependsOn<TOther>(NamedKey<TOther> key = default)
        where TOther : notnull => Set(options => options with { Prerequisites = [.. options.Prerequisites, CompilerServices.Need.Required(key)] });

    /// <summary>Adds a health check. With several, the instance's own among them, the worst result counts.</summary>
    public Registration<T> WithHealthCheck(Func<T, CancellationToken, ValueTask<HealthCheckResult>> check)
    {
        ArgumentNullException.ThrowIfNull(check);
        return Set(options => options with { HealthChecks = [.. options.HealthChecks, (service, token) => check((T)service, token)] });
    }

    /// <summary>Adds a shutdown hook, which runs before the instance's own hook and its disposal.</summary>
    public Registration<T> WithShutdown(Func<T, CancellationToken, ValueTask> shutdown)
    {
        ArgumentNullException.ThrowIfNull(shutdown);
        return Set(options => options with { ShutdownHooks = [.. options.ShutdownHooks, (service, token) => shutdown((T)service, token)] });
    }

    private Registration<T> Set(Func<ServiceOptions, ServiceOptions> change)
    {
        var registry = Binding.Scope.Registry!;
        lock (registry)
        {
            UsageErrors.ThrowIfReadOnly(Binding.Scope, Binding.Definition);
            Binding.Definition.Options = change(Binding.Definition.Options);
            registry.Changed();
        }

        // The options also hold for instances that are built already.
        if (Binding.Definition.Options.AddsToShutdown)
        {
            Binding.Scope.WithDescendants().ForEach(scope => scope.EnsureRare().HasSpecialNodes = true);
        }

        return this;
    }
}
