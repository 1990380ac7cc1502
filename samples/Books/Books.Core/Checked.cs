namespace Books;

/// <summary>Wraps any handler, and lets through only the requests that keep every rule.</summary>
public sealed class Checked<TRequest, TResult>(IHandler<TRequest, TResult> inner, IEnumerable<IRule<TRequest>> rules) : IHandler<TRequest, TResult>
{
    public async Task<TResult> HandleAsync(TRequest request, CancellationToken token)
    {
        var faults = new List<string>();
        foreach (var rule in rules)
        {
            if (await rule.CheckAsync(request, token) is { } fault)
            {
                faults.Add(fault);
            }
        }

        return faults.Count == 0 ? await inner.HandleAsync(request, token) : throw new BrokenRuleException(string.Join(" ", faults));
    }
}

public sealed class BrokenRuleException(string message) : Exception(message);
