namespace Do.Generators;

/// <summary>Every diagnostic. An ID keeps its meaning for ever; docs/diagnostics.md has the cause and fix of each.</summary>
internal static class Rules
{
    private const string Wiring = "Do.Wiring";
    private const string Composition = "Do.Composition";
    private const string Usage = "Do.Usage";
    private const string CannotWire = "{0} cannot be wired: {1}. By hand, it is: {2}.";

    public static readonly DiagnosticDescriptor TypeParameter = new(
        "DO0001", "A type parameter cannot be wired", CannotWire, Wiring, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Inaccessible = new(
        "DO0002", "A wired type or constructor is inaccessible", CannotWire, Wiring, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Abstract = new(
        "DO0003", "A wired type cannot be constructed", CannotWire, Wiring, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Ambiguous = new(
        "DO0004", "A wired type has several constructors", CannotWire, Wiring, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Unsuppliable = new(
        "DO0005", "A parameter or member cannot be supplied", CannotWire, Wiring, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Arguments = new(
        "DO0006", "A call does not fit what it calls", CannotWire, Wiring, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NotGenerated = new(
        "DO0007", "The generator did not wire a call", CannotWire, Wiring, DiagnosticSeverity.Error, true, customTags: WellKnownDiagnosticTags.CompilationEnd);

    public static readonly DiagnosticDescriptor Missing = new(
        "DO0008", "A composition lacks a service",
        "No service is registered for {0}. Path: {1}. Register it, or set IsPartial on the [Composition] if other code does.",
        Composition, DiagnosticSeverity.Error, true, customTags: WellKnownDiagnosticTags.CompilationEnd);

    public static readonly DiagnosticDescriptor Duplicate = new(
        "DO0009", "A composition registers a key twice",
        "{0} is registered already, at {1}. Give one of them a name, or use Override to replace the first.",
        Composition, DiagnosticSeverity.Error, true, customTags: WellKnownDiagnosticTags.CompilationEnd);

    public static readonly DiagnosticDescriptor Cycle = new(
        "DO0010", "A composition has a cycle",
        "{0} depends on itself: {1}. Remove one of these dependencies, or take it as a Lazy<T> and read it after the build.",
        Composition, DiagnosticSeverity.Error, true, customTags: WellKnownDiagnosticTags.CompilationEnd);

    public static readonly DiagnosticDescriptor Captive = new(
        "DO0011", "A singleton depends on a scoped service",
        "{0} is scoped, so the singleton {1} cannot depend on it. Path: {2}. Register {1} with ProvideScoped, or have it open a scope for each use.",
        Composition, DiagnosticSeverity.Error, true, customTags: WellKnownDiagnosticTags.CompilationEnd);

    public static readonly DiagnosticDescriptor CapturedInjector = new(
        "DO0012", "A provider uses a captured injector",
        "This provider uses '{0}' in place of its own parameter, so its dependencies are not recorded, and scopes and clones are bypassed. Use the parameter.",
        Usage, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor TaskAsService = new(
        "DO0013", "A provider registers a task",
        "This registers {0} itself as the service. An async provider takes two parameters and returns a Task<T>: async (injector, cancellationToken) => service.",
        Usage, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor Types = new(
        "DO0014", "The types of an open generic or a convention do not fit", "{0} cannot be wired: {1}", Wiring, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Endless = new(
        "DO0015", "An open generic expands for ever",
        "{0} cannot be wired: each closed type needs a larger one ({1}). Remove that dependency, or register the closed types one by one.",
        Wiring, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor ClosedAtRunTime = new(
        "DO0016", "The uses of an open generic cannot be seen", "{0}", Wiring, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor NotClosed = new(
        "DO0017", "An open generic is not closed for a use", "{0}", Wiring, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor NoMatch = new(
        "DO0018", "A convention matches nothing", "{0}", Wiring, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor Skipped = new(
        "DO0019", "A convention skips an implementation", "{0}", Wiring, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor ReferenceAssembly = new(
        "DO0020", "A wired type comes from a reference assembly", "{0}", Wiring, DiagnosticSeverity.Warning, true);
}
