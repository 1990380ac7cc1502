namespace Do.Benchmarks;

/// <summary>Register a chain of aliases, each of the one before, and invoke every one. Microsoft's container has no aliases.</summary>
public class AliasScaleJob
{
    private string[] _names = [];

    [Params(100, 1_000)]
    public int Aliases { get; set; }

    [GlobalSetup]
    public void Check()
    {
        _names = Catalog.Names("alias", Aliases + 1);
        Checks.Each([Do], invoke => invoke().Distinct().ToList() is [not null], "one instance under all the names");
    }

    [Benchmark]
    public Settings[] Do()
    {
        using var injector = new Injector();
        injector.Provide<Settings>(_names[0]);
        for (var n = 1; n < _names.Length; n++)
        {
            injector.Alias<Settings, Settings>(_names[n], _names[n - 1]);
        }

        return Array.ConvertAll(_names, name => injector.Invoke<Settings>(name));
    }
}
