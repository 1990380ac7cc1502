namespace Do.Tests.Validation;

internal static class Reports
{
    public static Task<ValidationReport> Validate(this Injector injector, bool runProviders = true) => injector.ValidateAsync(runProviders, Token).Guarded();

    /// <summary>Each problem as its kind and its path, in which a named service goes by its name alone.</summary>
    public static string[] Summary(this ValidationReport report) =>
        [.. report.Problems.Select(problem => $"{problem.GetType().Name[..^nameof(Exception).Length]}: {string.Join(' ', problem.Path.Select(Short))}")];

    private static string Short(string name) => name.Split('"') is [_, var quoted, _] ? quoted : name;
}
