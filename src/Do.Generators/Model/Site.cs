namespace Do.Generators;

/// <summary>A call that generated code intercepts. It holds only text, so that the compiler can cache it.</summary>
internal abstract record Site(Place Place);

/// <param name="Path">The path of the source file.</param>
/// <param name="Line">The line of the call.</param>
/// <param name="Version">The first argument of <c>[InterceptsLocation]</c>.</param>
/// <param name="Data">Its second argument, which no other call has.</param>
/// <param name="Fingerprint">A hash of the call's tokens and of the member that it is in, which no edit elsewhere changes.</param>
internal sealed record Place(string Path, int Line, int Version, string Data, string Fingerprint);

/// <summary>A <c>Provide</c>, <c>Override</c> or <c>Decorate</c> of one service.</summary>
/// <param name="CallerLine">The line number that the compiler passes, or null if the user passes one.</param>
internal sealed record RegistrationSite(Place Place, Overload Overload, int? CallerLine, Provider Provider) : Site(Place)
{
    /// <summary>The class that is built, if the provider follows from that alone.</summary>
    public string? Built { get; init; }
}

/// <summary>What a table knows of a provider.</summary>
/// <param name="Construction">How a wired service is built, or null for a lambda.</param>
internal sealed record Provider(Construction? Construction, EquatableArray<Need> Needs)
{
    /// <summary>What a lambda is known to return.</summary>
    public Yield Yield { get; init; }

    /// <summary>What a lambda does, if that is no more than a wired construction.</summary>
    public Construction? Plain { get; init; }

    /// <summary>The class that a wired service is.</summary>
    public string? Class { get; init; }

    public static Provider Of(Construction construction, string built) => new(construction, construction.Needs) { Class = built };
}

/// <summary>Named as the members of <c>Do.CompilerServices.Yield</c> are.</summary>
internal enum Yield
{
    Unknown,
    New,
    Forwarded,
}

/// <summary>A <c>Create</c>, <c>Fill</c> or <c>Call</c>.</summary>
/// <param name="Signature">The interceptor's type parameters and parameters.</param>
/// <param name="Guarded">The parameter that must not be null, besides the injector.</param>
internal sealed record DirectSite(Place Place, string Verb, string Result, string Signature, string? Guarded, Construction Construction) : Site(Place);

/// <summary>A call with its inputs.</summary>
/// <param name="Callee">What stands before the arguments, such as <c>new Car</c>. Null to set the members of <c>target</c>.</param>
internal sealed record Construction(string? Callee, EquatableArray<Input> Inputs, bool IsVoid = false)
{
    /// <summary>The declarations of the classes that the callee and the setters are in.</summary>
    public EquatableArray<string> Helpers { get; init; }

    /// <summary>Whether it is the lambda of a decorator, whose link has the inner service as one more input.</summary>
    public bool Wraps { get; init; }

    public EquatableArray<Need> Needs => new(Inputs.SelectMany(input => input.Needs));
}

/// <summary>Which of Do's registering methods is called.</summary>
internal sealed record Overload(string Verb, ProviderForm Form, bool HasKey)
{
    public bool IsWired => Form is ProviderForm.Wired or ProviderForm.WiredImplementation;

    public Lifetime Lifetime => Verbs.LifetimeOf(Verb);
}

internal enum ProviderForm
{
    Wired,
    WiredImplementation,
    Lambda,
    AsyncLambda,
    Decorator,
}

internal enum Lifetime
{
    Singleton,
    Scoped,
    Transient,
}
