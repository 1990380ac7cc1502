using System.Runtime.ExceptionServices;

namespace Do;

/// <summary>What a validation found, and what it could not check.</summary>
public sealed class ValidationReport
{
    internal ValidationReport(IReadOnlyList<InjectorException> problems, IReadOnlyList<string> notChecked) => (Problems, Unchecked) = (problems, notChecked);

    /// <summary>Whether no problem was found. Services may still be <see cref="Unchecked"/>.</summary>
    public bool IsValid => Problems.Count == 0;

    /// <summary>The errors that invoking the services would throw, each fault once.</summary>
    public IReadOnlyList<InjectorException> Problems { get; }

    /// <summary>The names of the services that could not be checked in full, in registration order.</summary>
    public IReadOnlyList<string> Unchecked { get; }

    /// <summary>Throws the one problem as it is, or an <see cref="InjectorException"/> whose message lists them all.</summary>
    public void ThrowIfInvalid()
    {
        if (Problems.Count == 1)
        {
            ExceptionDispatchInfo.Throw(Problems[0]);
        }

        if (!IsValid)
        {
            throw new InjectorException(new ErrorText([]).Cause(ToString()), new AggregateException(Problems));
        }
    }

    /// <summary>Returns the problems, numbered, and then the unchecked services.</summary>
    public override string ToString()
    {
        List<string> parts = [Problems.Count switch { 0 => "Validation found no problems.", 1 => "Validation found 1 problem.", var count => $"Validation found {count} problems." }];
        parts.AddRange(Problems.Select((problem, index) => $"{index + 1}. {problem.Message}"));
        if (Unchecked.Count > 0)
        {
            parts.Add($"Unchecked: {string.Join(", ", Unchecked)}.");
        }

        return string.Join(Environment.NewLine, parts);
    }
}
