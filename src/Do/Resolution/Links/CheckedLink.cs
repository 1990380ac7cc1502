using Do.CompilerServices;

namespace Do;

/// <summary>
/// An input that is got after code which has the injector, and so may have changed it. It stands in for a link, and takes no step in a path.
/// </summary>
/// <param name="input">What the need was linked to.</param>
/// <param name="need">What to look up again after a change.</param>
/// <param name="module">The module that asks.</param>
internal sealed class CheckedLink(Link input, Need need, ModuleInfo? module) : Link
{
    // Neither can change, and the key of the second stands for its decorator.
    private bool IsFixed => need.Kind == NeedKind.OwnName || (need.Kind == NeedKind.Inner && input.Binding!.IsHosted);

    public override object? Make(ScopeRef scope, Frame frame, long path) => (Epoch == scope.Scope.Tree.Epoch && !scope.Scope.IsUnlinked) || IsFixed
        ? input.Instance ?? input.Make(scope, frame, path)
        : LookUp(scope, frame, path);

    private object? LookUp(ScopeRef scope, Frame frame, long path)
    {
        if (input.Binding is null && need.Collector is { } collector)
        {
            return Providers.Collect(TrackedLink.ViewOf(scope, frame, path), module, collector, withHosts: need.Kind == NeedKind.Members);
        }

        return ((input.Binding ?? Lookup.Find(scope.Scope, module, need.Key)) is { } binding ? TrackedLink.Track(scope, frame, path, binding) : null)
            ?? (need.Kind == NeedKind.Optional ? null : throw Resolver.Missing(scope.Injector, need.Key));
    }
}
