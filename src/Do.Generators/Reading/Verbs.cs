namespace Do.Generators;

/// <summary>Recognizes the calls that the generator and the analyzers look at.</summary>
internal static class Verbs
{
    /// <summary>A test of the syntax alone, which spares binding nearly every other call.</summary>
    public static bool IsCandidate(SyntaxNode node) =>
        NameOf(node)?.Identifier.ValueText is { } name && (TakesProvider(name) || name is "ProvideAll" or "Create" or "Fill" or "Call");

    public static SimpleNameSyntax? NameOf(SyntaxNode node) => (node as InvocationExpressionSyntax)?.Expression switch
    {
        MemberAccessExpressionSyntax access => access.Name,
        MemberBindingExpressionSyntax binding => binding.Name,
        var other => other as SimpleNameSyntax,
    };

    /// <summary>Where a diagnostic about the call goes: on the method's name.</summary>
    public static Location LocationOf(IOperation call) => (NameOf(call.Syntax) ?? call.Syntax).GetLocation();

    /// <summary>Whether the method only works if the generator replaces the call.</summary>
    public static bool NeedsGenerator(IMethodSymbol method) => method.ContainingType.IsDo("WiredExtensions") || method.ContainingType.IsDo("CallExtensions") || IsFamily(method);

    /// <summary>Whether the method stands for any number of registrations: it takes an open generic, or is a convention.</summary>
    public static bool IsFamily(IMethodSymbol method) => method.ContainingType.IsDo("FamilyExtensions");

    public static Lifetime LifetimeOf(string verb) => verb switch
    {
        "ProvideScoped" or "ProvidePlaceholder" => Lifetime.Scoped,
        "ProvideTransient" => Lifetime.Transient,
        _ => Lifetime.Singleton,
    };

    public static bool Resolves(IMethodSymbol method) => AsksDo(method.Name) || method.Name is "Has" or "Create" or "Fill" or "Call";

    /// <summary>Whether a method of this name asks either container for a service.</summary>
    public static bool IsRequest(string name) => AsksDo(name) || AsksTheHost(name);

    public static bool AsksTheHost(string name) =>
        name is "GetService" or "GetServices" or "GetRequiredService" or "GetKeyedService" or "GetKeyedServices" or "GetRequiredKeyedService";

    /// <summary>Whether a method of this name registers a service with either container. A library calls its interceptors, whose names begin with the verb.</summary>
    public static bool Registers(string name) => name.StartsWith("Provide", StringComparison.Ordinal)
        || name is "Alias" or "AddSingleton" or "AddScoped" or "AddTransient" or "TryAddSingleton" or "TryAddScoped" or "TryAddTransient";

    /// <summary>The overload of <c>Provide</c>, <c>Override</c> or <c>Decorate</c> that the method is, if it is one.</summary>
    public static Overload? OverloadOf(IMethodSymbol method)
    {
        if (!TakesProvider(method.Name) || !method.IsFromDo() || IsFamily(method))
        {
            return null;
        }

        var form = method.Parameters.FirstOrDefault(parameter => parameter.Name is "provider" or "decorator") switch
        {
            null => method.Arity == 1 ? ProviderForm.Wired : ProviderForm.WiredImplementation,
            { Name: "decorator" } => ProviderForm.Decorator,
            { Type: INamedTypeSymbol { Arity: 2 } } => ProviderForm.Lambda,
            _ => ProviderForm.AsyncLambda,
        };
        return new(method.Name, form, method.Parameters.Any(parameter => parameter.Name == "key"));
    }

    public static IAnonymousFunctionOperation? LambdaOf(IInvocationOperation call) =>
        (call.Argument("provider") ?? call.Argument("decorator"))?.Bare() as IAnonymousFunctionOperation;

    private static bool AsksDo(string name) => name.StartsWith("Invoke", StringComparison.Ordinal) || name is "TryInvoke" or "Defer";

    private static bool TakesProvider(string name) => name is "Provide" or "ProvideScoped" or "ProvideTransient" or "Override" or "Decorate";
}
