namespace Do;

/// <summary>The context of an injector that sees a scope in its own way.</summary>
/// <param name="Module">The module that it sees the scope from.</param>
/// <param name="Keeps">Whether the transients invoked through it belong to the scope, even if that is the root.</param>
internal sealed record ScopeView(ModuleInfo? Module, bool Keeps = false)
{
    public static Injector Of(Scope scope, ModuleInfo? module) => module is null ? scope.Injector : new(scope, new ScopeView(module));
}
