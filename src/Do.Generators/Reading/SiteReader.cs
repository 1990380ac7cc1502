namespace Do.Generators;

/// <summary>Reads one call. The generator takes the site, and the analyzer reports the obstacle, so the two always agree.</summary>
internal static class SiteReader
{
    /// <summary>Returns null if the call is not to be intercepted, or cannot be.</summary>
    public static Site? Read(Obstacles obstacles, IInvocationOperation call, CancellationToken token)
    {
        var method = call.TargetMethod;
        if (!method.IsFromDo() || PlaceOf(call, token) is not { } place)
        {
            return null;
        }

        Site? site = Verbs.OverloadOf(method) is { } overload ? Registration(obstacles, call, place, overload)
            : Verbs.IsFamily(method) ? FamilyReader.Read(obstacles, call, place, token)
            : Verbs.NeedsGenerator(method) ? Direct(obstacles, call, place)
            : null;
        return obstacles.Any ? null : site;
    }

    private static Place? PlaceOf(IInvocationOperation call, CancellationToken token) =>
        call.Syntax is InvocationExpressionSyntax syntax && call.SemanticModel.GetInterceptableLocation(syntax, token) is { } location
            ? new(syntax.SyntaxTree.FilePath, Verbs.LocationOf(call).GetLineSpan().StartLinePosition.Line + 1, location.Version, location.Data, Fingerprint(syntax))
            : null;

    private static string Fingerprint(SyntaxNode call)
    {
        var members = call.Ancestors().Select(node => node switch
        {
            TypeDeclarationSyntax type => type.Identifier,
            MethodDeclarationSyntax method => method.Identifier,
            PropertyDeclarationSyntax property => property.Identifier,
            _ => default,
        });
        return Hash.Text(string.Join(" ", members.Where(name => name != default).Concat(call.DescendantTokens()).Select(token => token.Text)));
    }

    private static RegistrationSite? Registration(Obstacles obstacles, IInvocationOperation call, Place place, Overload overload)
    {
        var line = call.Argument("line") is { Parent: IArgumentOperation { ArgumentKind: ArgumentKind.DefaultValue } } passed ? passed.ConstantValue.Value as int? : null;
        if (overload.IsWired)
        {
            var type = call.TargetMethod.TypeArguments[^1];
            return ConstructionReader.Build(obstacles, type, Request.Of(call)) is { } construction
                ? new(place, overload, line, Provider.Of(construction, type.Code()))
                {
                    Built = construction.Inputs.Any(input => input.HasOwnName || input.Source is InputSource.OwnName or InputSource.Inner) ? null : type.Code(),
                }
                : null;
        }

        return Verbs.LambdaOf(call) is { } lambda && LambdaReader.Read(obstacles.Project, lambda) is var needs && needs.TrueForAll(need => need.Key?.Argument is not null)
            ? new(place, overload, line, new(null, new(needs))
            {
                Yield = overload.Form == ProviderForm.AsyncLambda ? Yield.Unknown : LambdaResult.YieldOf(lambda),
                Plain = overload.Form == ProviderForm.AsyncLambda ? null : LambdaResult.AsConstruction(obstacles.Project, lambda),
            })
            : null;
    }

    private static DirectSite? Direct(Obstacles obstacles, IInvocationOperation call, Place place)
    {
        var type = call.TargetMethod.ReturnType;
        return call.TargetMethod.Name switch
        {
            "Call" => CallReader.Read(obstacles, call, place),
            "Fill" => new(place, "Fill", type.Code(), $"(this Injector injector, {type.Code()} target)", "target", ConstructionReader.Fill(obstacles, type)),
            _ => ConstructionReader.Build(obstacles, type, new() { Arguments = RuntimeArgument.Of(call) }) is { } construction
                ? new(place, "Create", type.Code(), "(this Injector injector, params object[] arguments)", null, construction)
                : null,
        };
    }
}
