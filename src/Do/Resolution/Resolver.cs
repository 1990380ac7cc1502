using System.Runtime.CompilerServices;

namespace Do;

/// <summary>The way from a key to an instance, for every invocation that the hot path in <see cref="Injector"/> could not answer.</summary>
internal static class Resolver
{
    /// <summary>Goes on from a hit in the injector's table that had no instance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static object Invoke(Injector from, Binding binding) => binding.Direct is { } direct ? direct(from)! : InvokeBound(from, binding);

    public static object Invoke(Injector from, ServiceType type, object? name) =>
        Find(from, new(type, name)) is { } binding ? Resolve(from, binding) : FromHost(from, new(type, name));

    public static object? TryInvoke(Injector from, ServiceKey key) =>
        Find(from, key) is { } binding ? Resolve(from, binding) : from.Scope.Tree.Host?.Resolve(from, key);

    /// <summary>Returns the binding's instance: the cached one, one built here, or one that another thread is building.</summary>
    /// <param name="from">The injector that was called.</param>
    /// <param name="binding">What to resolve.</param>
    /// <param name="asInner">Whether a decorator is asking for what it wraps, which is not what the key stands for.</param>
    public static object Resolve(Injector from, Binding binding, bool asInner = false)
    {
        var lifetime = Admit(from, binding, asInner);
        if (lifetime == Lifetime.Transient && !binding.IsValue)
        {
            return Transients.Build(from, binding, asInner);
        }

        return HomeOf(from, binding, lifetime).Nodes.Latest(binding, lifetime) is { IsLive: true } node && Dependencies.Record(from, node, asInner)
            ? node.Value!
            : Share(from, binding, lifetime, asInner);
    }

    public static Binding? Find(Injector from, ServiceKey key)
    {
        var scope = from.Scope;
        return scope.State == ScopeState.Closed ? throw UsageErrors.Closed(scope, key) : Lookup.Find(scope, from.Module, key);
    }

    public static object FromHost(Injector from, ServiceKey key) => from.Scope.Tree.Host?.Resolve(from, key) ?? throw Missing(from, key);

    public static Exception Missing(Injector from, ServiceKey key) => Reported(from, key, LookupErrors.Missing(from, key));

    /// <summary>Notes the request, refuses it if the lifetimes do not fit, and returns the lifetime that applies.</summary>
    public static Lifetime Admit(Injector from, Binding binding, bool asInner)
    {
        var scope = from.Scope;
        var lifetime = binding.LifetimeIn(scope);
        var asker = from.Asker;
        if (!asInner)
        {
            scope.Tree.Events?.Invoked(binding);
            if (asker is { IsLearning: true })
            {
                Dependencies.Learn(asker, binding);
            }
        }

        if (lifetime == Lifetime.Scoped && (scope.Parent is null || asker?.Holder is { Lifetime: Lifetime.Singleton }))
        {
            throw Reported(from, binding.Key, BuildErrors.Mismatch(from, binding));
        }

        return lifetime;
    }

    /// <summary>The scope that holds the instance, and that its provider invokes from.</summary>
    public static Scope HomeOf(Injector from, Binding binding, Lifetime lifetime) =>
        lifetime == Lifetime.Singleton || binding.IsValue ? binding.Scope : from.Scope;

    /// <summary>
    /// A shutdown builds nothing, so its hooks get what still runs though it is not cached: a displaced instance, or the target
    /// of an alias that nobody has used.
    /// </summary>
    public static object? ForHook(Injector from, Binding binding, Lifetime lifetime, Step? asker)
    {
        var home = HomeOf(from, binding, lifetime);
        if ((home.State == ScopeState.Open && !home.Tree.HasChanges) || asker?.Build is not null || !Hooks.IsCaller(home))
        {
            return null;
        }

        if (home.Nodes.Latest(binding, lifetime) is { State: NodeState.Displaced } node && (home.State != ScopeState.Open || node.Rare is { IsDoomed: true }))
        {
            return node.Value;
        }

        return home.State != ScopeState.Open && binding.Definition is AliasDefinition alias && AliasDefinition.Follow(binding, home) is not null
            ? Resolve(from, Lookup.Find(home, alias.Viewpoint, alias.Target)!)
            : null;
    }

    /// <summary>Answers a synchronous request for an async service that is not built.</summary>
    public static object WaitForAsync(Injector from, Binding binding, Lifetime lifetime, Step? asker, bool asInner)
    {
        from.Scope.CheckBuildable(binding.Key, asker);
        if (lifetime != Lifetime.Singleton || asker?.MayBlock != true)
        {
            throw Reported(from, binding.Key, BuildErrors.NotAwaited(asker, binding, lifetime));
        }

        return AsyncResolver.ShareAsync(from, binding, lifetime, asker, asInner, CancellationToken.None).GetAwaiter().GetResult();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static object InvokeBound(Injector from, Binding binding)
    {
        if (binding.Shortcut is { } shortcut)
        {
            // A plan may let later calls go direct.
            if (binding.Plan?.Epoch != binding.Scope.Tree.Epoch && binding.Definition.Declaration.Table is not null)
            {
                Plan.Of(binding);
            }

            // What the root invokes has no dependent to record, and without hooks it needs no owner.
            if (from == binding.Scope.Injector && !binding.NeedsOwner)
            {
                return Transients.Run(from, binding, shortcut);
            }
        }

        if (from.Batch?.Find(binding) is { } member)
        {
            return member;
        }

        // The table may be one that the root has outgrown.
        if (binding.IsRetired || binding.IsHidden)
        {
            return Invoke(from, binding.Key.Type, binding.Key.Name);
        }

        var scope = from.Scope;
        var mayHavePlan = binding is { IsProven: true, Definition.Lifetime: Lifetime.Scoped } && scope.Parent is not null;
        return (mayHavePlan ? PlannedBuilds.TryScoped(from, scope, binding) : null) ?? Resolve(from, binding);
    }

    /// <summary>Builds a singleton or scoped service, or waits for the build in flight.</summary>
    private static object Share(Injector from, Binding binding, Lifetime lifetime, bool asInner)
    {
        var asker = Trail.Asker(from);
        if (ForHook(from, binding, lifetime, asker) is { } left)
        {
            return left;
        }

        while (!binding.IsRetired || asInner)
        {
            if (!binding.Definition.CanBuild)
            {
                return WaitForAsync(from, binding, lifetime, asker, asInner);
            }

            if (Builds.Claim(HomeOf(from, binding, lifetime), binding, lifetime, asker, BuildMode.Invoked, asInner, out var isMine) is not { } node)
            {
                continue;
            }

            if (isMine)
            {
                Builder.Run(node, Trail.Current);
            }
            else
            {
                Waits.Wait(asker, node);
            }

            // A build that went stale is still good for its own caller, who asked before the change. One who joined may have asked after.
            if ((isMine || node.IsLive) && Dependencies.Record(from, node, asInner))
            {
                return node.Value!;
            }
        }

        return Invoke(from, binding.Key.Type, binding.Key.Name);
    }

    // Inside a build, the observer hears of the error when that build fails.
    private static Exception Reported(Injector from, ServiceKey key, Exception error)
    {
        if (from.Scope.Tree.Events is { } events && Trail.Asker(from)?.Build is null)
        {
            events.Failed(key, error);
        }

        return error;
    }
}
