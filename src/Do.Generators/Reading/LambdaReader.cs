namespace Do.Generators;

/// <summary>Finds what a provider written as a lambda invokes.</summary>
internal static class LambdaReader
{
    /// <summary>The needs in source order, with <see cref="Need.Unknown"/> for each other use of an injector.</summary>
    public static List<Need> Read(Project project, IAnonymousFunctionOperation lambda)
    {
        var (parameter, needs) = (lambda.Symbol.Parameters.FirstOrDefault(), new List<Need>());
        Flow? flow = null;
        foreach (var operation in lambda.Body.Descendants())
        {
            if (operation is IInvalidOperation || (operation.Type.IsInjector() && parameter.IsSameAs(operation.Variable()) && operation.MayBeWritten()))
            {
                return [Need.Unknown];
            }

            if (operation.Type.IsInjector() && operation is not IConversionOperation { Conversion.IsIdentity: true })
            {
                needs.Add(parameter.IsSameAs(operation.Variable()) && !operation.IsNestedIn(lambda) && operation.VerbCalledOn() is { } call
                    ? Read(project, call, (flow ??= new(lambda)).AlwaysRuns(call))
                    : Need.Unknown);
            }
        }

        return needs;
    }

    private static Need Read(Project project, IInvocationOperation call, bool alwaysRuns)
    {
        var kind = call.TargetMethod.Name switch
        {
            "Invoke" or "InvokeAsync" => alwaysRuns ? NeedKind.Required : NeedKind.Conditional,
            "TryInvoke" when alwaysRuns => NeedKind.Optional,
            "Defer" when alwaysRuns => NeedKind.Deferred,

            // With a tag, which members are invoked is known only at run time.
            "InvokeAll" or "InvokeAllAsync" when alwaysRuns && call.Argument("tag")?.Bare() is IDefaultValueOperation or { ConstantValue: { HasValue: true, Value: null } } => NeedKind.All,
            _ => NeedKind.Unknown,
        };
        return kind != NeedKind.Unknown && call.TargetMethod.TypeArguments is [var type] && type.Parts().All(part => part.TypeKind is not (TypeKind.TypeParameter or TypeKind.Error))
            ? new(kind, KeyReader.Read(project, type, call.Argument("key")))
            : Need.Unknown;
    }
}
