namespace Do.Generators.Tests;

/// <summary>An optimized build replaces a decorator that only calls a constructor with a link. It must do what the lambda would.</summary>
public sealed class DecoratorLinkTests
{
    private const string Services = """
        static class Log { public static readonly List<string> Built = []; public static string? Failing; }
        abstract class Logged
        {
            protected Logged() => Log.Built.Add(GetType().Name == Log.Failing ? throw new FormatException() : GetType().Name);
        }
        interface IStore;
        class Clock : Logged;
        class Meter : Logged;
        class Store : Logged, IStore { public override string ToString() => "store"; }
        class Wrapper(object[] parts) : Logged, IStore
        {
            public Wrapper(object a, object b, object c) : this([a, b, c]) { }
            public Wrapper(IStore a, string b, IStore c) : this([a, b, c]) { }
            public Wrapper(Clock a) : this([a]) { }
            public override string ToString() => $"[{string.Join(' ', parts)}]";
        }
        record struct Port(int Number) { public Port(Port inner, int step) : this(inner.Number + step) { } }
        """;

    [Theory]
    [InlineData("new Wrapper(i.Invoke<Clock>(), inner, i.Invoke<Meter>())", "[Clock store Meter] after Store, Clock, Meter, Wrapper")]
    [InlineData("new Wrapper(inner, \"twice\", inner)", "[store twice store] after Store, Wrapper")]
    [InlineData("new Wrapper(i.Invoke<Clock>())", "[Clock] after Store, Clock, Wrapper")]
    public void InnerService_IsBuiltFirstAndOnce(string body, string expected) =>
        Assert.All(Calls($"injector.Decorate<IStore>((i, inner) => {body});", "IStore"), call => Assert.Equal(expected, call));

    [Fact]
    public void StructService_IsUnboxed() => Assert.All(
        Calls("injector.ProvideTransient(_ => new Port(80)); injector.Decorate<Port>((_, inner) => new Port(inner, 8000));", "Port"),
        call => Assert.Equal("Port { Number = 8080 } after ", call));

    [Theory]
    [InlineData("Store", "Path: IStore")]
    [InlineData("Meter", "Path: IStore -> Meter")]
    [InlineData("Wrapper", "Path: IStore")]
    public void Error_HasTheSameMessageColdAndWarm(string failing, string path)
    {
        var calls = Calls("injector.Decorate<IStore>((i, inner) => new Wrapper(i.Invoke<Clock>(), inner, i.Invoke<Meter>()));", "IStore", failing);

        var error = Assert.Single(calls.Where((_, index) => index % 2 == 0).Distinct());
        Assert.Contains(path, error.Split('\n').Select(line => line.Trim()));
    }

    // Every other call fails if a class is named, beginning with the first. The calls of a debug build come before those of an optimized one.
    private static List<string> Calls(string decorate, string service, string failing = "")
    {
        var app = Compile($$"""
            {{Services}}
            public static class App
            {
                public static object Run()
                {
                    var (injector, calls) = (new Injector(), new List<string>());
                    injector.ProvideTransient<Clock>();
                    injector.ProvideTransient<Meter>();
                    injector.ProvideScoped<IStore, Store>();
                    {{decorate}}
                    for (var call = 0; call < 8; call++)
                    {
                        using var scope = injector.CreateScope();
                        Log.Built.Clear();
                        Log.Failing = call % 2 == 0 ? "{{failing}}" : null;
                        try
                        {
                            calls.Add($"{scope.Invoke<{{service}}>()} after {string.Join(", ", Log.Built)}");
                        }
                        catch (ProviderException error)
                        {
                            calls.Add(error.Message);
                        }
                    }

                    return calls;
                }
            }
            """);
        var (debug, release) = (Generate(app), Generate(app.WithOptions(Options.WithOptimizationLevel(OptimizationLevel.Release))));

        Assert.Contains("var inner = ", release.SyntaxTrees.Last().ToString());
        Assert.DoesNotContain("var inner = ", debug.SyntaxTrees.Last().ToString());
        return [.. (List<string>)Run(debug)!, .. (List<string>)Run(release)!];
    }
}
