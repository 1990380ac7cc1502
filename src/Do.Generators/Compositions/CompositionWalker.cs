namespace Do.Generators;

/// <summary>
/// Follows one injector through a composition, into the project's methods and modules. Every use that it does not
/// understand leaves the registrations open, so that the checks err on the side of silence.
/// </summary>
internal sealed class CompositionWalker(Project project, Registrations found, CancellationToken token)
{
    // Helpers that each call the next twice would take for ever.
    private const int MostBodies = 20_000;
    private const int MostNested = 100;

    private readonly HashSet<ISymbol> _following = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> _modules = new(SymbolEqualityComparer.Default);
    private int _bodies;

    /// <summary>The registrations of each injector that the method names.</summary>
    public static List<Registrations> Walk(Project project, IOperation body, CancellationToken token)
    {
        var all = new List<Registrations>();
        var variables = body.Descendants().Where(operation => operation.Type.IsInjector() && !IsInnerParameter(operation, body)).Select(Operations.Variable);
        foreach (var variable in variables.OfType<ISymbol>().Distinct(SymbolEqualityComparer.Default))
        {
            var isReceived = variable is IParameterSymbol && variable.ContainingSymbol.IsSameAs(MethodOf(body));
            var origin = variable is ILocalSymbol ? project.InitializerOf(variable)?.Bare() : null;
            var factory = (origin as IInvocationOperation)?.TargetMethod.OriginalDefinition;
            var found = new Registrations { IsReceived = isReceived, Origin = isReceived || origin is IObjectCreationOperation ? null : factory ?? variable };
            if (factory is not null)
            {
                found.Methods.Add(factory);
            }

            new CompositionWalker(project, found, token).Follow(body, variable, new(IsCertain: true, Module: null));
            all.Add(found);
        }

        return all;
    }

    /// <summary>The body that the attribute is on, if it is <c>[Composition]</c>.</summary>
    public static IOperation? MarkedBy(SemanticModel model, SyntaxNode attribute, CancellationToken token) =>
        attribute.Parent?.Parent is (BaseMethodDeclarationSyntax or LocalFunctionStatementSyntax or LambdaExpressionSyntax) and var declaration
        && model.GetTypeInfo(attribute, token).Type.IsDo("CompositionAttribute")
            ? model.GetOperation(declaration, token)
            : null;

    public static IMethodSymbol? MethodOf(IOperation body) =>
        body is IAnonymousFunctionOperation lambda ? lambda.Symbol : body.SemanticModel?.GetDeclaredSymbol(body.Syntax) as IMethodSymbol;

    // The parameter of a local function is followed from its calls, and that of a provider or module from its verb.
    private static bool IsInnerParameter(IOperation operation, IOperation body) =>
        operation is IParameterReferenceOperation { Parameter.ContainingSymbol: var owner } && operation.AncestorsBelow(body).Any(ancestor => ancestor switch
        {
            ILocalFunctionOperation function => function.Symbol.IsSameAs(owner),
            IAnonymousFunctionOperation lambda => lambda.Symbol.IsSameAs(owner) && lambda.Parent?.Parent?.Parent is IInvocationOperation call && call.TargetMethod.IsFromDo(),
            _ => false,
        });

    /// <summary>Returns whether the body may return the injector.</summary>
    private bool Follow(IOperation? body, ISymbol? variable, Context context)
    {
        token.ThrowIfCancellationRequested();
        if (body is null || variable is null || ++_bodies > MostBodies || _following.Count > MostNested || !_following.Add(variable))
        {
            found.IsOpen = true;
            return false;
        }

        var (flow, isReturned) = (new Flow(body), false);
        foreach (var use in body.Descendants().Where(operation => variable.IsSameAs(operation.Variable())))
        {
            isReturned |= Visit(use, body, context with { IsCertain = context.IsCertain && flow.AlwaysRuns(use) });
        }

        _following.Remove(variable);
        return isReturned;
    }

    private bool Visit(IOperation use, IOperation body, Context context)
    {
        if (use.VerbCalledOn() is { } verb)
        {
            return VisitVerb(verb, body, context);
        }

        use = use.Outermost();
        switch (use.Parent)
        {
            case IReturnOperation when !use.IsNestedIn(body):
                return true;
            case not null when use.MayBeWritten():
                found.IsUnreliable = true;
                return false;
            case IArgumentOperation { Parent: IInvocationOperation call, Parameter: { } parameter }:
                // A helper that returns its injector lets calls chain, though it might return another as well.
                return FollowInto(call.TargetMethod, parameter.Ordinal, context, call.IsVirtual)
                    && Visit(call, body, context with { IsCertain = context.IsCertain && ReturnsOnce(call.TargetMethod) });
            case IVariableInitializerOperation { Parent: IVariableDeclaratorOperation alias }:
                return Follow(body, alias.Symbol, context);
            case IConversionOperation { Parent: IArgumentOperation { Parent: IInvocationOperation { TargetMethod.Name: "ThrowIfNull" } } }:
            case IExpressionStatementOperation or IUsingOperation or INameOfOperation or IIsPatternOperation { Pattern: IConstantPatternOperation }:
                return false;
            default:
                found.IsOpen = true;
                return false;
        }
    }

    private bool ReturnsOnce(IMethodSymbol method) => project.BodyOf(method.OriginalDefinition)?.Descendants().OfType<IReturnOperation>().Count(
        exit => exit.ReturnedValue?.Type.IsInjector() == true) == 1;

    private bool FollowInto(IMethodSymbol method, int ordinal, Context context, bool isVirtual)
    {
        var definition = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        found.Methods.Add(definition);
        return Follow(
            isVirtual ? null : project.BodyOf(definition),
            definition.Parameters.ElementAtOrDefault(ordinal),
            context with { IsCertain = context.IsCertain && !method.IsConditional });
    }

    private bool VisitVerb(IInvocationOperation call, IOperation body, Context context)
    {
        var method = call.TargetMethod;
        if (EntryReader.Changes(method))
        {
            var entries = EntryReader.Read(project, call, context, token);
            found.IsOpen |= entries is null;
            found.Entries.AddRange(entries ?? []);
        }
        else if (method.Name == "Use")
        {
            Use(call, context);
        }
        else if (method.Name == "ReplaceModule")
        {
            found.IsUnreliable = true;
        }
        else if (method.ReturnType.IsInjector())
        {
            // A scope or clone may supply what this injector lacks.
            var derived = new Registrations();
            var isReturned = new CompositionWalker(project, derived, token).Visit(call, body, context);
            found.IsOpen |= isReturned || derived.IsOpen || derived.IsUnreliable || derived.Entries.Exists(entry => entry.Kind == EntryKind.Service);
        }

        return false;
    }

    private void Use(IInvocationOperation call, Context context)
    {
        if (call.Argument("module") is { } module)
        {
            Load(module, context);
            return;
        }

        LoadAll(call.Argument("imports"), context);
        switch (call.Argument("register")?.Bare())
        {
            case IAnonymousFunctionOperation lambda:
                if (_modules.Add(lambda.Symbol))
                {
                    Follow(lambda, lambda.Symbol.Parameters.FirstOrDefault(), context with { Module = lambda.Symbol });
                }

                break;
            case IMethodReferenceOperation { Method: var method } reference:
                if (_modules.Add(method))
                {
                    FollowInto(method, method.Parameters.Length - 1, context with { Module = method }, reference.IsVirtual);
                }

                break;
            default:
                found.IsOpen = true;
                break;
        }
    }

    private void LoadAll(IOperation? list, Context context)
    {
        var modules = list is null ? [] : ModuleReader.Items(list);
        found.IsOpen |= modules is null;
        modules?.ForEach(module => Load(module, context));
    }

    private void Load(IOperation module, Context context)
    {
        if (ModuleReader.ClassOf(project, module) is not { } type || ModuleReader.Implementation(type, "Register") is not IMethodSymbol register)
        {
            found.IsOpen = true;
        }
        else if (_modules.Add(type))
        {
            if (ModuleReader.Implementation(type, "Imports") is IPropertySymbol imports && !imports.ContainingType.IsFromDo())
            {
                var list = ModuleReader.BodyOf(project, imports);
                found.IsOpen |= list is null;
                LoadAll(list, context);
            }

            FollowInto(register, 0, context with { Module = type }, isVirtual: false);
        }
    }
}
