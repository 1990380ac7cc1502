namespace Do.Hosting.Tests.Parity;

/// <summary>Finds the first way in which a run differs from the run in Microsoft's container alone.</summary>
internal static class Comparison
{
    /// <summary>Runs the application both ways. Null means that they agree.</summary>
    public static async Task<string?> DifferenceAsync(Application application)
    {
        Journal? expected = null;
        try
        {
            expected = await Task.Run(() => Runner.RunAsync(application, withDo: false)).Guarded();
            return Difference(application, expected, await Task.Run(() => Runner.RunAsync(application, withDo: true)).Guarded());
        }
        catch (Exception error) when (expected is null)
        {
            throw new InvalidOperationException($"The rules let through what Microsoft's container refuses. {application}", error);
        }
        catch (TimeoutException hang)
        {
            // Shrinking a hang would take a minute for each attempt.
            throw new TimeoutException($"With Do it hung. {application}", hang);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return $"With Do it threw {error}";
        }
    }

    public static string? Difference(Application application, Journal expected, Journal actual)
    {
        var (right, got) = (new Numbering(), new Numbering());
        foreach (var ((question, rightAnswer), (_, answer)) in expected.Answers.Zip(actual.Answers))
        {
            var (rightText, text) = (right.Describe(rightAnswer), got.Describe(answer));
            if (rightText != text)
            {
                return $"Wrong answer in {question}.\n  Microsoft alone: {rightText}\n  With Do:         {text}";
            }
        }

        if (actual.Built.Find(part => !got.Parts.Contains(part) && (!actual.Values.Contains(part) || part.Disposals.Count > 0)) is { } stray)
        {
            return $"Nothing used {stray.Label}, yet it was {(actual.Values.Contains(stray) ? "disposed" : "built")}.";
        }

        // The graphs are the same, so the parts pair up by number.
        var twins = right.Parts.Zip(got.Parts).ToDictionary();
        var forwarded = ForwardedLabels(application);
        foreach (var (part, twin) in twins)
        {
            if (DisposalFault(part, twin, expected.Values.Contains(part), forwarded.Contains(part.Label)) is { } fault)
            {
                return $"{right.Name(part)} {fault}.";
            }

            if (Below(part).FirstOrDefault(used => GoesBefore(part, used) && GoesBefore(twins[used], twin)) is { } early)
            {
                return $"{right.Name(early)} was disposed before its user {right.Name(part)}.";
            }
        }

        return null;
    }

    private static string? DisposalFault(Part part, Part twin, bool isValue, bool isForwarded) => (part.Disposals, twin.Disposals) switch
    {
        // Microsoft's container disposes a value if a factory forwards to it. Do need not copy that.
        (_, []) when isValue => null,
        (_, [_, ..]) when isValue && !isForwarded => "is a value, yet it was disposed",
        ([_, ..], []) => "was never disposed",
        (_, [_, _, ..]) when !isForwarded => $"was disposed {twin.Disposals.Count} times",
        ([var right, ..], [var got, ..]) when right.Phase != got.Phase => $"was disposed at {got.Phase}, not at {right.Phase}",
        _ => null,
    };

    // Microsoft's container disposes an instance once for each key that returns it.
    private static HashSet<string> ForwardedLabels(Application application)
    {
        var targets = application.Steps.Where(step => step.Recipe.Style is Style.Forward or Style.Alias).Select(step => step.Recipe.Needs[0].Key).ToHashSet();
        return [.. application.Steps.Where(step => targets.Contains(step.Key)).Select(step => step.Label)];
    }

    private static bool GoesBefore(Part first, Part second) => (first.Disposals, second.Disposals) is ([var one, ..], [var other, ..]) && one.Order < other.Order;

    private static IEnumerable<Part> Below(Part part) => part.Uses
        .SelectMany(used => used as IEnumerable<object?> ?? [used])
        .OfType<Part>()
        .SelectMany(used => Below(used).Prepend(used));

    /// <summary>Writes answers as text. Instances are numbered as they are met, so the text shows what is shared.</summary>
    private sealed class Numbering
    {
        private readonly Dictionary<Part, int> _numbers = [];

        public IEnumerable<Part> Parts => _numbers.Keys;

        public string Name(Part part) => $"{part.Label}#{_numbers[part]}";

        public string Describe(object? answer) => answer switch
        {
            Part part when _numbers.TryAdd(part, _numbers.Count) => $"{Name(part)}({string.Join(", ", part.Uses.Select(Describe))})",
            Part part => Name(part),
            IEnumerable<object> members => $"[{string.Join(", ", members.Select(Describe))}]",
            _ => $"{answer ?? "null"}",
        };
    }
}
