using Do.CompilerServices;

namespace Do;

/// <summary>The counterpart of <see cref="Resolver"/> for <c>InvokeAsync</c>.</summary>
internal static class AsyncResolver
{
    /// <summary>Errors come in the returned task. The result is null if the key is missing.</summary>
    public static ValueTask<object?> TryInvokeAsync(Injector from, ServiceKey key, CancellationToken token)
    {
        try
        {
            return from.Context is Frame frame ? new(frame.Lambda!.SupplyGuarded(frame, key.Type, key.Name))
                : Resolver.Find(from, key) is { } binding ? ResolveAsync(from, binding, asInner: false, token)
                : default;
        }
        catch (Exception error)
        {
            return ValueTask.FromException<object?>(error);
        }
    }

    public static ValueTask<object?> ResolveAsync(Injector from, Binding binding, bool asInner, CancellationToken token)
    {
        if (SynchronizationContext.Current is not { } context)
        {
            return Start(from, binding, asInner, token);
        }

        // A first build runs on another thread, and a later one must find no more than that did.
        SynchronizationContext.SetSynchronizationContext(null);
        try
        {
            return Start(from, binding, asInner, token);
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }

    /// <summary>Starts a build, or joins the one in flight.</summary>
    public static async Task<object?> BuildAsync(Injector from, Binding binding, Lifetime lifetime, Step? asker, bool asInner, CancellationToken token)
    {
        while (true)
        {
            token.ThrowIfCancellationRequested();
            if (binding.IsRetired && !asInner)
            {
                binding = Resolver.Successor(from, binding);
                lifetime = binding.LifetimeIn(from.Scope);
            }

            var home = Resolver.HomeOf(from, binding, lifetime);
            if (binding.IsHosted)
            {
                return Resolver.FromHost(from, binding, asInner);
            }
            else if (lifetime == Lifetime.Transient && !binding.IsValue)
            {
                var transient = Transients.BeginAwaited(from, binding, asker, asInner);
                var instance = await Builder.RunAsync(transient, token).ConfigureAwait(false);
                if (Recorder.RecordTransient(from, transient, asInner))
                {
                    return instance;
                }
            }
            else if (home.Tree.HasChanges && Stops.LeftForHook(home, binding, lifetime, asker) is { } left)
            {
                return left;
            }
            else if (Builds.Claim(home, binding, lifetime, asker, BuildMode.Awaited, asInner, out var isMine) is { } node)
            {
                await (isMine ? Builder.RunAsync(node, token) : Waits.WaitAsync(asker, node, token)).ConfigureAwait(false);
                if ((isMine || node.IsLive) && Recorder.Record(from, node, asInner))
                {
                    return node.Value;
                }
            }
        }
    }

    private static ValueTask<object?> Start(Injector from, Binding binding, bool asInner, CancellationToken token)
    {
        var lifetime = Resolver.Admit(from, binding, asInner);
        if (binding.IsHosted)
        {
            return new(Resolver.FromHost(from, binding, asInner));
        }

        // A link with nothing tracked below it has nothing to await, unless it meets another caller's build.
        if (binding.IsProven && lifetime != Lifetime.Singleton && !token.IsCancellationRequested && from.Scope.Nodes.InFlight == 0
            && TryLinked(from, binding, asInner) is { } linked)
        {
            return new(linked);
        }

        // The asker is read here, because this thread's trail means nothing after an await.
        return (lifetime != Lifetime.Transient || binding.IsValue) && Resolver.Cached(from, binding, lifetime, asInner) is { } cached
            ? new(cached)
            : new(BuildAsync(from, binding, lifetime, Trail.AsyncAsker(from), asInner, token));
    }

    // A link may still come to need an async service: one that is replaced meanwhile, or that a constructor invokes.
    private static object? TryLinked(Injector from, Binding binding, bool asInner)
    {
        var trail = Trail.Current;
        var outer = trail.IsAwaited;
        trail.IsAwaited = true;
        try
        {
            return Linked.TryRun(from, binding, asInner, refused: LinkTraits.Tracks);
        }
        finally
        {
            trail.IsAwaited = outer;
        }
    }
}
