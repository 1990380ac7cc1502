namespace Do;

/// <summary>The host disposes what it is given when its scope ends, last first, so it may have only what is to be disposed then.</summary>
internal static class DisposalRules
{
    /// <summary>
    /// Whether the node owns a disposable that may end with the link's scope. A value that a singleton passes on is disposed with
    /// the host, as it is when one of the host's factories does so.
    /// </summary>
    public static bool MayDispose(ScopeLink link, Node owner) => owner.Scope == link.Scope
        && ((link.IsRoot && owner.Binding is { IsValue: true, Definition.Options.Ownership: Ownership.Default } ? owner.Owned : owner.Due) & HookKinds.AnyDispose) != 0;

    /// <summary>Throws unless the host may be given this disposable in the link's scope.</summary>
    public static void Check(ScopeLink link, Export export, Binding binding, object instance)
    {
        var owner = link.Scope.FindOwner(instance);
        var isSafe = owner is not null ? MayDispose(link, owner)
            : link.Bridge.Made(instance, link.Scope) ? link.Made(instance)
            : binding.Origin.Options.Ownership != Ownership.Borrowed;
        if (!isSafe)
        {
            throw BridgeErrors.WouldBeDisposed(export.Key, owner, isBorrowed: (owner?.Binding ?? binding).Origin.Options.Ownership == Ownership.Borrowed);
        }

        // The newest instance has no user, unless an older service invoked it late.
        if (link.HasPlaced && (owner?.Order != link.Scope.Nodes.Built || link.Scope.Rare?.LateEdges is not null) && UserOf(link, owner, Exports.Target(binding)) is { } user)
        {
            link.Bridge.WarnOnce(export.Key, nameof(HostLog.ListedLate))?.ListedLate($"{export.Key}", user.Binding.Name);
        }
    }

    /// <summary>Warns if the host may just have built a disposable for an older service, and so listed it above that one.</summary>
    public static void CheckLate(ScopeLink link, Hosted hosted, object instance, Node user)
    {
        // Where the injector closes the scope, its hooks run before the host disposes anything. The provider is on no list.
        if (user.Scope == link.Scope && link.Scope.State == ScopeState.Open && (link.IsIdle || (user.Due & HookKinds.AnyDispose) != 0)
            && hosted.MayHoldServices && instance != link.Provider && instance is IDisposable or IAsyncDisposable)
        {
            link.Bridge.WarnOnce(hosted.Key, nameof(HostLog.NeededLate))?.NeededLate(user.Binding.Name, $"{hosted.Key}");
        }
    }

    // Microsoft's container does the same to a key that forwards, so this is no reason to refuse.
    private static Node? UserOf(ScopeLink link, Node? owner, Binding target)
    {
        var scope = link.Scope;
        using (scope.Gate.Enter())
        {
            Linked.WriteEdges(scope);
        }

        var nodes = scope.Nodes.ToList();
        var users = new DependentIndex(nodes);
        List<Node> found = [.. new[] { owner, target.Lifetime == Lifetime.Transient ? null : target.TokenIfAny }.OfType<Node>()];
        for (var i = 0; i < found.Count; i++)
        {
            found.AddRange(users.Take(found[i]));
        }

        return found.Find(node => node != owner && node.IsLive && node.Due != HookKinds.None && link.Ledger?.IsUnplaced(node) != true);
    }
}
