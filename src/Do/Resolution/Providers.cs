using Do.CompilerServices;

namespace Do;

/// <summary>Gets the inputs of a definition through the tracked path, and runs it.</summary>
internal static class Providers
{
    /// <param name="view">What the provider invokes through.</param>
    /// <param name="binding">What to build.</param>
    /// <param name="now">The time, if it has just been read.</param>
    public static object? Run(Injector view, Binding binding, long now = 0) =>
        binding.Definition is ProviderDefinition lambda && !lambda.Options.HasPrerequisites ? lambda.Provider(view) : binding.Definition.Construct(view, SupplyAll(view, binding, now));

    public static async Task<object?> RunAsync(Injector view, Binding binding, CancellationToken token)
    {
        var definition = binding.Definition;
        foreach (var need in definition.Options.Prerequisites)
        {
            await SupplyAsync(view, binding, need).ConfigureAwait(false);
        }

        var needs = definition.Inputs;
        var inputs = new object?[needs.Length];
        for (var i = 0; i < needs.Length; i++)
        {
            inputs[i] = await SupplyAsync(view, binding, needs[i]).ConfigureAwait(false);
        }

        return await definition.ConstructAsync(view, inputs, token).ConfigureAwait(false);
    }

    /// <summary>Invokes the members of a collection that a module sees.</summary>
    public static Array Collect(Injector from, ModuleInfo? module, Collector collector, bool withHosts) =>
        Collect(from, collector, Members(from, module, collector, withHosts));

    /// <summary>Makes an array of the items, invoking each that is a binding.</summary>
    public static Array Collect(Injector from, Collector collector, List<object?> items) =>
        collector.ToArray(items.ConvertAll(item => item is Binding binding ? Resolver.Resolve(from, binding) : item));

    public static async ValueTask<object?> CollectAsync(Injector from, Collector collector, List<object?> items, CancellationToken token)
    {
        for (var i = 0; i < items.Count; i++)
        {
            items[i] = items[i] is Binding binding ? await AsyncResolver.ResolveAsync(from, binding, asInner: false, token).ConfigureAwait(false) : items[i];
        }

        return collector.ToArray(items);
    }

    private static List<object?> Members(Injector from, ModuleInfo? module, Collector collector, bool withHosts)
    {
        var own = Lookup.All(from.Scope, module, collector.Type);
        return withHosts && Lookup.HostedMembers(from.Scope, collector) is { } hosted
            ? from.Scope.Tree.Host!.Merge(collector.Type, ((System.Collections.IEnumerable)Resolver.Resolve(from, hosted, asInner: true)!).Cast<object?>(), own)
            : [.. own];
    }

    private static object?[] SupplyAll(Injector view, Binding binding, long now)
    {
        foreach (var need in binding.Definition.Options.Prerequisites)
        {
            Supply(view, binding, need, ref now);
        }

        var needs = binding.Definition.Inputs;
        var inputs = needs.Length == 0 ? [] : new object?[needs.Length];
        for (var i = 0; i < needs.Length; i++)
        {
            Unchecked.Store(inputs, i, Supply(view, binding, needs[i], ref now));
        }

        return inputs;
    }

    private static object? Supply(Injector view, Binding user, in Need need, ref long now)
    {
        var (target, isInner) = (Target(view, user, need), need.Kind == NeedKind.Inner);

        // Reading the clock is much of a first build. None of the application's code runs between two inputs, so one reading serves both.
        if (target is { IsProven: false, IsHosted: false, IsAlias: false, Definition.Lifetime: Lifetime.Transient } && now != 0)
        {
            Resolver.Admit(view, target, isInner);
            var instance = Transients.Build(view, target, isInner, now);
            now = target.BuildEnd;
            return instance;
        }

        now = target?.Instance is null ? 0 : now;
        return (target is not null ? Resolver.Resolve(view, target, isInner)
            : need.Collector is { } collector ? Collect(view, user.Definition.Viewpoint, collector, withHosts: true)
            : null) ?? Otherwise(view, user, need);
    }

    private static async ValueTask<object?> SupplyAsync(Injector view, Binding user, Need need) =>
        (Target(view, user, need) is { } binding
            ? await AsyncResolver.ResolveAsync(view, binding, need.Kind == NeedKind.Inner, CancellationToken.None).ConfigureAwait(false)
            : need.Collector is { } collector
            ? await CollectAsync(view, collector, Members(view, user.Definition.Viewpoint, collector, withHosts: true), CancellationToken.None).ConfigureAwait(false)
            : null)
        ?? Otherwise(view, user, need);

    private static Binding? Target(Injector view, Binding user, in Need need) => need.Kind switch
    {
        NeedKind.Inner => user.Inner ?? Lookup.Inherited(user.Scope, user.Key),
        _ when need.Preferred is not null && Preferred(view, user, need) is { } preferred => preferred,
        NeedKind.Required or NeedKind.Optional => Resolver.Find(view, need.KeyFor(user.Definition.Key)),
        _ => null,
    };

    private static Binding? Preferred(Injector view, Binding user, in Need need) => Lookup.Preferred(view.Scope, user.Definition.Viewpoint, need.For(user.Key));

    private static object? Otherwise(Injector view, Binding user, in Need need) => need.Kind switch
    {
        NeedKind.OwnName => user.Key.GivenName,
        NeedKind.Required => throw Resolver.Missing(view, need.KeyFor(user.Definition.Key)),
        NeedKind.Inner => throw Resolver.Missing(view, user.Key),
        _ => null,
    };
}
