namespace Do.Generators;

/// <summary>Tells what in a body runs every time. In doubt, it answers that it does not.</summary>
internal sealed class Flow(IOperation body)
{
    // Whatever comes after a way out may be skipped. Breaks stay inside loops and switches, which are conditional anyway.
    private readonly int _firstExit = body.Descendants()
        .Where(operation => operation is IReturnOperation { IsImplicit: false } or IBranchOperation { BranchKind: BranchKind.GoTo } && !operation.IsNestedIn(body))
        .Select(operation => operation.Syntax.Span.End)
        .DefaultIfEmpty(int.MaxValue)
        .Min();

    public bool AlwaysRuns(IOperation operation)
    {
        var child = operation;
        foreach (var parent in operation.AncestorsBelow(body))
        {
            if (MaySkip(parent, child))
            {
                return false;
            }

            child = parent;
        }

        return operation.Syntax.SpanStart < _firstExit;
    }

    private static bool MaySkip(IOperation parent, IOperation child) => parent switch
    {
        IConditionalOperation choice => child != choice.Condition,
        IConditionalAccessOperation access => child != access.Operation,
        ICoalesceOperation coalesce => child != coalesce.Value,
        ICoalesceAssignmentOperation assignment => child != assignment.Target,
        IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr } binary => child != binary.LeftOperand,
        ISwitchOperation choice => child != choice.Value,
        ISwitchExpressionOperation choice => child != choice.Value,
        IForEachLoopOperation loop => child != loop.Collection,

        // A finally block also runs while an error is on its way out, and a link cannot take a call then.
        ITryOperation attempt => !attempt.Catches.IsEmpty || child == attempt.Finally,
        IInvocationOperation call => call.TargetMethod.IsConditional,
        ILoopOperation or IAnonymousFunctionOperation or ILocalFunctionOperation or IInterpolatedStringHandlerCreationOperation => true,
        _ => false,
    };
}
