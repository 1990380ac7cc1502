namespace Do;

/// <summary>The counterpart of <see cref="Resolver"/> for <c>InvokeAsync</c>. Errors come in the returned task.</summary>
internal static class AsyncResolver
{
    public static ValueTask<object> InvokeAsync(Injector from, ServiceKey key, CancellationToken token)
    {
        try
        {
            return Resolver.Find(from, key) is { } binding
                ? ResolveAsync(from, binding, asInner: false, token)
                : new(Resolver.FromHost(from, key));
        }
        catch (Exception error)
        {
            return ValueTask.FromException<object>(error);
        }
    }

    public static ValueTask<object> ResolveAsync(Injector from, Binding binding, bool asInner, CancellationToken token)
    {
        var lifetime = Resolver.Admit(from, binding, asInner);
        if (lifetime == Lifetime.Transient && !binding.IsValue)
        {
            return new(Transients.BuildAsync(from, binding, Trail.AsyncAsker(from), asInner, token));
        }

        if (Resolver.HomeOf(from, binding, lifetime).Nodes.Latest(binding, lifetime) is { IsLive: true } node && Dependencies.Record(from, node, asInner))
        {
            return new(node.Value!);
        }

        // The asker is read here, because this thread's trail means nothing after an await.
        return new(ShareAsync(from, binding, lifetime, Trail.AsyncAsker(from), asInner, token));
    }

    /// <summary>Starts the build of a singleton or scoped service, or joins the one in flight.</summary>
    public static async Task<object> ShareAsync(Injector from, Binding binding, Lifetime lifetime, Step? asker, bool asInner, CancellationToken token)
    {
        if (Resolver.ForHook(from, binding, lifetime, asker) is { } left)
        {
            return left;
        }

        while (true)
        {
            token.ThrowIfCancellationRequested();
            if (binding.IsRetired && !asInner)
            {
                binding = Resolver.Find(from, binding.Key) ?? throw Resolver.Missing(from, binding.Key);
                lifetime = binding.LifetimeIn(from.Scope);
                if (lifetime == Lifetime.Transient && !binding.IsValue)
                {
                    return await Transients.BuildAsync(from, binding, asker, asInner, token).ConfigureAwait(false);
                }
            }

            var home = Resolver.HomeOf(from, binding, lifetime);
            if (Builds.Claim(home, binding, lifetime, asker, BuildMode.Awaited, asInner, out var isMine) is not { } node)
            {
                continue;
            }

            if (isMine)
            {
                await Builder.RunAsync(node, token).ConfigureAwait(false);
            }
            else
            {
                await Waits.WaitAsync(asker, node, token).ConfigureAwait(false);
            }

            if ((isMine || node.IsLive) && Dependencies.Record(from, node, asInner))
            {
                return node.Value!;
            }
        }
    }
}
