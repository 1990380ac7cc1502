namespace Do;

/// <summary>The context of an injector that sees a scope from inside a module.</summary>
internal sealed record ModuleView(Scope Scope, ModuleInfo Module)
{
    public static Injector Of(Scope scope, ModuleInfo module) => new(new ModuleView(scope, module), BindingTable.None);
}
