using System.Diagnostics.CodeAnalysis;
using Do.CompilerServices;

namespace Do;

/// <summary>Finds services in other ways than by one exact key, now.</summary>
public static class QueryExtensions
{
    /// <summary>Tells whether the key is registered and visible from here. It builds nothing.</summary>
    public static bool Has<T>(this Injector injector, NamedKey<T> key = default)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(injector);
        injector.Scope.Tree.Host?.CatchUp(injector.Scope.Tree);
        return Lookup.Find(injector, key.Untyped) is not null;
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
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(injector);
        var collector = Collector<T>.Instance;
        var linked = tag is not null ? null
            : injector.Context is null ? Linked.TryRunAll(injector.Scope, collector)
            : injector.Context is Frame frame ? frame.Lambda!.Supply(frame, collector.Type, null, isAll: true)
            : null;
        return Unchecked.Own<T[]>(linked ?? Collect(injector, collector, tag))!;
    }

    /// <summary>Like <see cref="InvokeAll{T}"/>, but awaits async providers, one member at a time.</summary>
    public static async ValueTask<IReadOnlyList<T>> InvokeAllAsync<T>(this Injector injector, string? tag = null, CancellationToken cancellationToken = default)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(injector);
        var collector = Collector<T>.Instance;
        return injector.Context is Frame frame && tag is null
            ? (T[])frame.Lambda!.SupplyGuarded(frame, collector.Type, null, isAll: true)!
            : (T[])(await Providers.CollectAsync(Resolver.Lasting(injector), collector, [.. Visible(injector, collector.Type, tag)], cancellationToken).ConfigureAwait(false))!;
    }

    /// <summary>Invokes every registration whose type is a <typeparamref name="T"/>, in registration order. An instance with several keys comes once.</summary>
    /// <inheritdoc cref="InvokeAll{T}" path="/param"/>
    public static IReadOnlyList<T> InvokeAllAs<T>(this Injector injector, string? tag = null)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(injector);
        return [.. Assignable<T>(injector, tag).Select(binding => Resolver.Resolve(injector, binding)!).Distinct(ReferenceEqualityComparer.Instance).Cast<T>()];
    }

    /// <summary>Invokes <typeparamref name="T"/> if it is registered, and otherwise the one registration whose type is a <typeparamref name="T"/>, in the nearest scope that has any.</summary>
    /// <exception cref="AmbiguousServiceException">There are several candidates.</exception>
    /// <exception cref="ServiceNotFoundException">There is none.</exception>
    public static T InvokeAs<T>(this Injector injector)
        where T : notnull => FindAssignable<T>(injector) is { } binding ? (T)Resolver.Resolve(injector, binding)! : injector.Invoke<T>();

    /// <summary>Like <see cref="InvokeAs{T}"/>, but awaits async providers.</summary>
    public static async ValueTask<T> InvokeAsAsync<T>(this Injector injector, CancellationToken cancellationToken = default)
        where T : notnull => FindAssignable<T>(injector) is { } binding
            ? (T)(await AsyncResolver.ResolveAsync(injector, binding, asInner: false, cancellationToken).ConfigureAwait(false))!
            : await injector.InvokeAsync<T>(cancellationToken).ConfigureAwait(false);

    private static Array Collect(Injector injector, Collector collector, string? tag) =>
        Providers.Collect(Resolver.Lasting(injector), collector, [.. Visible(injector, collector.Type, tag)]);

    private static Binding? FindAssignable<T>(Injector injector)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(injector);
        var key = default(NamedKey<T>).Untyped;
        if (Resolver.Find(injector, key) is { IsHosted: false } exact)
        {
            return exact;
        }

        // An override or a decorator changes a service, and does not bring it nearer.
        var nearest = Assignable<T>(injector, null).GroupBy(binding => Lookup.Original(binding).Scope).MaxBy(level => level.Key.FromRoot().Count())?.ToList();
        return nearest?.Count > 1 ? throw LookupErrors.Ambiguous(injector, key, nearest) : nearest?[0];
    }

    // An alias and its target are one service, which goes by the target's key if that fits too.
    private static List<Binding> Assignable<T>(Injector injector, string? tag)
        where T : notnull =>
    [
        .. Visible(injector, null, tag)
            .Where(binding => ServiceType<T>.Instance.IsAssignableFrom(binding.Key.Type))
            .GroupBy(binding => binding.Inner is null ? Aliases.Follow(binding, injector.Scope) ?? binding : binding)
            .Select(same => same.MinBy(binding => binding.IsAlias)!),
    ];

    private static IEnumerable<Binding> Visible(Injector injector, ServiceType? type, string? tag)
    {
        var scope = injector.Scope;
        return scope.State == ScopeState.Closed
            ? throw UsageErrors.Closed(scope)
            : Lookup.All(scope, injector.Module, type).Where(binding => tag is null || binding.Origin.Options.Tags.Contains(tag));
    }
}
