namespace Do;

/// <summary>The host disposes what it is given when its scope ends, so it may have only what is to be disposed then.</summary>
internal static class DisposalRules
{
    /// <summary>Throws unless the host may be given this disposable in the link's scope.</summary>
    public static void Check(HostBridge bridge, ScopeLink link, Export export, Binding binding, object instance)
    {
        var owner = link.Scope.FindOwner(instance);
        var isSafe = owner is not null ? owner.Scope == link.Scope && (Ledger.IsDisposed(owner) || (link.IsRoot && IsReplaceableValue(bridge, owner)))
            : bridge.Made(instance, link.Scope) ? link.HostDisposes(instance)
            : binding.Origin.Options.Ownership != Ownership.Borrowed;
        if (!isSafe)
        {
            throw BridgeErrors.WouldBeDisposed(export.Key, owner, isBorrowed: (owner?.Binding ?? binding).Origin.Options.Ownership == Ownership.Borrowed);
        }
    }

    // Refusing these would refuse a test's disposable fake.
    private static bool IsReplaceableValue(HostBridge bridge, Node owner) =>
        bridge.IsConfigured && owner.Binding is { IsValue: true, Definition.Options.Ownership: Ownership.Default };
}
