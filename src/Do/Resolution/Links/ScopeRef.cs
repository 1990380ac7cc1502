using System.ComponentModel;

namespace Do.CompilerServices;

/// <summary>For generated code: the scope that a tree of links builds in, which each passes on to its inputs.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct ScopeRef
{
    internal ScopeRef(Scope scope) => Scope = scope;

    internal Scope Scope { get; }

    internal Injector Injector => Scope.Injector;
}
