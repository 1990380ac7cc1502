namespace Do;

/// <summary>
/// Builds transients. The first build of each is tracked like any other. Later ones take a shortcut that allocates nothing:
/// the provider gets its caller's injector, so what it invokes is recorded for whoever holds it.
/// </summary>
internal static class Transients
{
    public static object Build(Injector from, Binding binding, bool asInner)
    {
        if (ShortcutFor(from, binding, asInner) is not { } shortcut)
        {
            return Track(from, binding, asInner);
        }

        var instance = Run(from, binding, shortcut);
        AdoptIfHooked(from, binding, instance, asInner);
        return instance;
    }

    /// <summary>Runs a provider with nothing but an entry on the trail, which gives an error its path.</summary>
    public static object Run(Injector from, Binding binding, Func<Injector, object?> shortcut)
    {
        var trail = Trail.Current;
        var depth = trail.Depth;
        if (trail.IsFull)
        {
            // This may be a loop that the first build did not take. A tracked build finds out.
            return Track(from, binding, asInner: true);
        }

        trail.Push(depth, binding);
        try
        {
            return shortcut(from) ?? throw BuildErrors.Null(Trail.Asker(from)!);
        }
        catch (Exception error) when (BuildErrors.NeedsWrapping(error))
        {
            throw BuildErrors.Wrap(Trail.Asker(from)!, error);
        }
        finally
        {
            trail.Pop(depth);
        }
    }

    public static async Task<object> BuildAsync(Injector from, Binding binding, Step? asker, bool asInner, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        Dependencies.Record(from, binding.Token, asInner);
        var node = Begin(from, binding, asker, BuildMode.Awaited);
        var instance = await Builder.RunAsync(node, token).ConfigureAwait(false);
        return Dependencies.RecordTransient(from, node, asInner) ? instance : await BuildAsync(from, binding, asker, asInner, token).ConfigureAwait(false);
    }

    // This and the next are methods of their own to keep the frames of a deep chain small.
    private static Func<Injector, object?>? ShortcutFor(Injector from, Binding binding, bool asInner)
    {
        if (from != from.Scope.Tree.Root.Injector)
        {
            Dependencies.Record(from, binding.Token, asInner);
        }

        var needsNode = (binding.NeedsOwner || binding.Definition.Options.HasHooks) && IsOwned(from);
        return needsNode || from.Module is not null || !from.Scope.IsOpenToRoot || Trail.Current.IsFull ? null : binding.Shortcut;
    }

    private static void AdoptIfHooked(Injector from, Binding binding, object instance, bool asInner)
    {
        if (IsOwned(from) && Hooks.Has(instance))
        {
            Dependencies.RecordTransient(from, Builds.Adopt(from.Scope, binding, HolderOf(from), instance), asInner);
        }
    }

    private static object Track(Injector from, Binding binding, bool asInner)
    {
        var asker = Trail.Asker(from);
        if (!binding.Definition.CanBuild)
        {
            return Resolver.WaitForAsync(from, binding, Lifetime.Transient, asker, asInner);
        }

        var node = Begin(from, binding, asker, BuildMode.Invoked);
        var instance = Builder.Run(node, Trail.Current);
        return Dependencies.RecordTransient(from, node, asInner) ? instance : Track(from, binding, asInner);
    }

    private static Node Begin(Injector from, Binding binding, Step? asker, BuildMode mode)
    {
        Cycles.CheckAncestors(asker, binding, from.Scope);
        return Builds.BeginTransient(from.Scope, binding, asker, mode, HolderOf(from), IsOwned(from));
    }

    // A singleton's provider may use the root that it captured, and is then found on the trail.
    private static Node? HolderOf(Injector from) => from.Asker is { } asker ? asker.Holder
        : from.Scope.Parent is null && Trail.Current.Innermost is { } build && build.Scope == from.Scope ? build.Holder
        : null;

    // It belongs to the singleton that is being built, or else to the scope. The root keeps none, or it would grow for ever.
    private static bool IsOwned(Injector from) =>
        HolderOf(from) is { Lifetime: Lifetime.Singleton } singleton ? singleton.IsBuilding : from.Scope.Parent is not null;
}
