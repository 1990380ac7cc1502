using System.Diagnostics.CodeAnalysis;

namespace Do;

/// <summary>Finds services in other ways than by one exact key, now.</summary>
public static class QueryExtensions
{
    /// <summary>Tells whether the key is registered and visible from here. It builds nothing.</summary>
    public static bool Has<T>(this Injector injector, NamedKey<T> key = default)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(injector);
        return Lookup.Find(injector, key.Untyped) is not null || injector.Scope.Tree.Host?.Has(key.Untyped) == true;
    }

    /// <summary>Returns a <see cref="Lazy{T}"/> that invokes the service when it is first read. A failure is not cached.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2091", Justification = "Lazy<T> needs a constructor only when it has no factory.")]
    public static Lazy<T> Defer<T>(this Injector injector, NamedKey<T> key = default)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(injector);

        // The other modes hold a lock while the provider runs, and cache its exception.
        return new(() => injector.Invoke(key), LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>Invokes every registration of <typeparamref name="T"/>, named or not, in registration order with parents first.</summary>
    /// <param name="injector">The injector to ask.</param>
    /// <param name="tag">Takes only the registrations with this tag.</param>
    public static IReadOnlyList<T> InvokeAll<T>(this Injector injector, string? tag = null)
        where T : notnull => Members<T>(injector, tag).ConvertAll(binding => (T)Resolver.Resolve(injector, binding));

    /// <summary>Like <see cref="InvokeAll{T}"/>, but awaits async providers, one member at a time.</summary>
    public static async ValueTask<IReadOnlyList<T>> InvokeAllAsync<T>(this Injector injector, string? tag = null, CancellationToken cancellationToken = default)
        where T : notnull
    {
        var services = new List<T>();
        foreach (var binding in Members<T>(injector, tag))
        {
            services.Add((T)await AsyncResolver.ResolveAsync(injector, binding, asInner: false, cancellationToken).ConfigureAwait(false));
        }

        return services;
    }

    /// <summary>Invokes <typeparamref name="T"/> if it is registered, and otherwise the one registration whose type is a <typeparamref name="T"/>.</summary>
    /// <exception cref="AmbiguousServiceException">There are several candidates.</exception>
    /// <exception cref="ServiceNotFoundException">There is none.</exception>
    public static T InvokeAs<T>(this Injector injector)
        where T : notnull => FindAssignable<T>(injector) is { } binding ? (T)Resolver.Resolve(injector, binding) : injector.Invoke<T>();

    /// <summary>Like <see cref="InvokeAs{T}"/>, but awaits async providers.</summary>
    public static async ValueTask<T> InvokeAsAsync<T>(this Injector injector, CancellationToken cancellationToken = default)
        where T : notnull => FindAssignable<T>(injector) is { } binding
            ? (T)await AsyncResolver.ResolveAsync(injector, binding, asInner: false, cancellationToken).ConfigureAwait(false)
            : await injector.InvokeAsync<T>(cancellationToken).ConfigureAwait(false);

    private static List<Binding> Members<T>(Injector injector, string? tag)
        where T : notnull => [.. Visible(injector, ServiceType<T>.Instance).Where(binding => tag is null || binding.Origin.Options.Tags.Contains(tag))];

    private static Binding? FindAssignable<T>(Injector injector)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(injector);
        var key = default(NamedKey<T>).Untyped;
        if (Resolver.Find(injector, key) is { } exact)
        {
            return exact;
        }

        // An alias and its target are one service.
        var candidates = Visible(injector, null)
            .Where(binding => key.Type.IsAssignableFrom(binding.Key.Type))
            .OrderBy(binding => binding.IsAlias)
            .DistinctBy(binding => binding.Inner is null ? AliasDefinition.Follow(binding, injector.Scope) ?? binding : binding)
            .ToList();
        return candidates.Count > 1 ? throw LookupErrors.Ambiguous(injector, key, candidates) : candidates.FirstOrDefault();
    }

    private static IEnumerable<Binding> Visible(Injector injector, ServiceType? type)
    {
        ArgumentNullException.ThrowIfNull(injector);
        var scope = injector.Scope;
        return scope.State == ScopeState.Closed ? throw UsageErrors.Closed(scope) : Lookup.All(scope, injector.Module, type);
    }
}
