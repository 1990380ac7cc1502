using System.Runtime.CompilerServices;
using Do.CompilerServices;

namespace Do;

/// <summary>
/// The way from a key to an instance, for every invocation that the table in <see cref="Injector"/> could not answer. It tries the
/// linked path, and is itself the tracked one. Only a service of the host can come back as null.
/// </summary>
internal static class Resolver
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static object Invoke(Injector from, ServiceType type, object? name) =>
        (from.Context is Frame frame ? frame.Lambda!.Supply(frame, type, name) : Find(from, type, name) is { } binding ? Resolve(from, binding) : null)
        ?? throw Missing(from, type, name);

    public static object? TryInvoke(Injector from, ServiceKey key) =>
        from.Context is Frame frame ? frame.Lambda!.Supply(frame, key.Type, key.Name) : Find(from, key) is { } binding ? Resolve(from, binding) : null;

    public static Binding? Find(Injector from, ServiceKey key)
    {
        var scope = from.Scope;
        var binding = scope.State == ScopeState.Closed ? throw UsageErrors.Closed(scope, key) : Lookup.Find(scope, from.Module, key);
        return binding is { IsHosted: true, Instance: null } && from.Asker is null ? scope.Tree.Host!.Replaced(binding) ?? binding : binding;
    }

    /// <summary>Returns the binding's instance: the cached one, one built here, or one that another thread is building.</summary>
    /// <param name="from">The injector that was called.</param>
    /// <param name="binding">What to resolve.</param>
    /// <param name="asInner">Whether a decorator is asking for what it wraps, which is not what the key stands for.</param>
    public static object? Resolve(Injector from, Binding binding, bool asInner = false)
    {
        if (IsLate(from))
        {
            return ResolveLate(from, binding, asInner);
        }

        var lifetime = Admit(from, binding, asInner);
        return (MayBeLinked(from, binding, lifetime) ? Linked.TryRun(from, binding, asInner) : null) ?? Track(from, binding, lifetime, asInner);
    }

    /// <summary>The same for a request that has been admitted, on the tracked path.</summary>
    public static object? Track(Injector from, Binding binding, Lifetime lifetime, bool asInner) =>
        binding.IsHosted ? FromHost(from, binding, asInner)
        : lifetime == Lifetime.Transient && !binding.IsValue ? Transients.Build(from, binding, asInner)
        : Cached(from, binding, lifetime, asInner) ?? Share(from, binding, lifetime, asInner);

    public static object? Cached(Injector from, Binding binding, Lifetime lifetime, bool asInner) =>
        HomeOf(from, binding, lifetime).Nodes.Latest(binding, lifetime) is { IsLive: true } node && Recorder.Record(from, node, asInner) ? node.Value : null;

    public static object? FromHost(Injector from, Binding binding, bool asInner)
    {
        Recorder.Record(from, binding, asInner);
        if (binding.Instance is { } shared)
        {
            return shared;
        }

        var frame = Trail.Current.Top.Push(binding);
        try
        {
            var hosted = (HostDefinition)binding.Definition;
            var instance = hosted.Get(from.Scope, from, frame.Trail);
            binding.Instance = hosted.IsConstant ? instance : null;
            return instance;
        }
        finally
        {
            frame.Pop();
        }
    }

    /// <summary>An injector that can be used for more than what a linked lambda declared, and after it has returned.</summary>
    public static Injector Lasting(Injector from) => from.Context is Frame ? ScopeView.Of(from.Scope, from.Module) : from;

    public static Exception Missing(Injector from, ServiceKey key) => Reported(from, key, LookupErrors.Missing(from, key));

    /// <summary>Notes the request, refuses it if the lifetimes do not fit, and returns the lifetime that applies.</summary>
    public static Lifetime Admit(Injector from, Binding binding, bool asInner)
    {
        var scope = from.Scope;
        var lifetime = binding.LifetimeIn(scope);
        var asker = from.Asker;
        if (!asInner)
        {
            (binding.IsHosted ? null : scope.Tree.Events)?.Invoked(binding.Key);
            if (asker is { IsLearning: true, Binding.Definition.IsDeclared: false })
            {
                Recorder.Learn(asker, binding);
            }
        }

        if (lifetime == Lifetime.Scoped && (scope.Parent is null || (asker?.Holder is { Lifetime: Lifetime.Singleton } && !binding.IsHosted)))
        {
            throw Reported(from, binding.Key, BuildErrors.Mismatch(from, binding));
        }

        return lifetime;
    }

    /// <summary>The scope that holds the instance, and that its provider invokes from.</summary>
    public static Scope HomeOf(Injector from, Binding binding, Lifetime lifetime) =>
        lifetime == Lifetime.Singleton || binding.IsValue ? binding.Scope : from.Scope;

    /// <summary>Answers a synchronous request for an async service that is not built. A host has no other way to ask, so its thread waits.</summary>
    public static object? WaitForAsync(Injector from, Binding binding, Lifetime lifetime, Step? asker, bool asInner)
    {
        if (!Builds.IsAllowed(from.Scope, asker, out _))
        {
            throw UsageErrors.Closed(from.Scope, binding.Key);
        }

        // What the host has replaced is invoked by its factory for that key.
        var host = Trail.Current.Host ?? (binding.Key.Name is ReplacedName ? from.Scope.Host : null);
        if ((host is null && !MayWait(asker, lifetime)) || !Tasks.CanBlock)
        {
            throw Reported(from, binding.Key, BuildErrors.NotAwaited(asker, binding, lifetime));
        }

        Task<object?>? build = null;
        Task<object?> Start() => build ??= AsyncResolver.BuildAsync(from, binding, lifetime, asker, asInner, CancellationToken.None);
        host?.Wait(binding, Start);
        return Start().GetAwaiter().GetResult();
    }

    // Under InvokeAsync any provider waits for a singleton. A link also waits for what the tracked path would have awaited in its place.
    private static bool MayWait(Step? asker, Lifetime lifetime) => lifetime == Lifetime.Singleton
        ? asker?.MayBlock == true || Trail.Current.IsAwaited
        : Trail.Current.IsAwaited && asker is not { Binding.Definition.CanBuildAsync: false };

    // A host hears of each build before the edge to it is recorded, and must know by then that its user is the older one.
    private static object? ResolveLate(Injector from, Binding binding, bool asInner)
    {
        var trail = Trail.Current;
        (var outer, trail.LateUser) = (trail.LateUser, from.Asker);
        try
        {
            return Resolve(from, binding, asInner);
        }
        finally
        {
            trail.LateUser = outer;
        }
    }

    // Tests like these stand apart because each level of a deep chain would keep their locals on the stack.
    private static bool IsLate(Injector from) => from.Scope.Host is not null && from.Asker is { IsLive: true, Due: not HookKinds.None } && Trail.Current.LateUser != from.Asker;

    private static Binding? Find(Injector from, ServiceType type, object? name) => Find(from, new(type, name));

    private static Exception Missing(Injector from, ServiceType type, object? name) => Missing(from, new(type, name));

    private static bool MayBeLinked(Injector from, Binding binding, Lifetime lifetime) =>
        binding.IsProven && lifetime != Lifetime.Singleton && (binding.Definition.Needs is not null || from.Scope.Parent is null);

    /// <summary>Goes on from a hit in the table of a scope's own injector that could not be linked.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static object Invoke(Injector from, Binding binding) =>

        // The table may be one that the root has outgrown, and does not know what the scope has supplied.
        binding.IsHidden || binding.IsRetired || binding.IsRemoved || binding.Origin is PlaceholderDefinition
            ? Invoke(from, binding.Key.Type, binding.Key.Name)
            : Track(from, binding, Admit(from, binding, asInner: false), asInner: false)!;

    /// <summary>Builds a singleton or scoped service, or waits for the build in flight.</summary>
    private static object? Share(Injector from, Binding binding, Lifetime lifetime, bool asInner)
    {
        var trail = Trail.Current;
        var asker = Trail.StepOf(trail.Top, from);
        var home = HomeOf(from, binding, lifetime);
        if (home.Tree.HasChanges && Stops.LeftForHook(home, binding, lifetime, asker) is { } left)
        {
            return left;
        }

        while (!binding.IsRetired || asInner)
        {
            if (!binding.Definition.CanBuild)
            {
                return WaitForAsync(from, binding, lifetime, asker, asInner);
            }

            if (Builds.Claim(home, binding, lifetime, asker, BuildMode.Invoked, asInner, out var isMine) is not { } node)
            {
                continue;
            }

            if (isMine)
            {
                Builder.Run(node, trail);
            }
            else
            {
                Waits.Wait(asker, node);
            }

            // A build that went stale is still good for its own caller, who asked before the change. One who joined may have asked after.
            if ((isMine || node.IsLive) && Recorder.Record(from, node, asInner))
            {
                return node.Value;
            }
        }

        return Resolve(from, Successor(from, binding));
    }

    /// <summary>What stands for the key of a binding that has been retired.</summary>
    public static Binding Successor(Injector from, Binding retired) => Lookup.FindExact(from.Scope, retired.Key) ?? throw Missing(from, retired.Key);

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
