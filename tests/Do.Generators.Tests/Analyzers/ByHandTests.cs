using System.Globalization;

namespace Do.Generators.Tests;

/// <summary>The code that an error offers is pasted over the call, and must give what the wiring gives.</summary>
public sealed class ByHandTests
{
    private const string Program = """
        using Microsoft.Extensions.DependencyInjection;
        using Shop;
        namespace Shop { public record Db(string Name); public record Mailer; public enum Region { East, West } }
        namespace Other { public record Db; }
        public class Car
        {
            MARK public Car(PARAMETERS) => Parts = [VALUES];
            public Car() { }
            [Inject] public Mailer? Kept { get; set; } = new();
            [Inject, Named("a \"b\" global::c")] public Db? Found { get; set; }
            public object?[] Parts = [];
            public override string ToString() => $"{string.Join("|", Parts)} {Kept} {Found}";
        }
        public static class App
        {
            public static object Run()
            {
                var injector = new Injector();
                injector.ProvideValue(new Db("plain"));
                injector.ProvideValue("replica", new Db("replica"));
                injector.ProvideValue("a \"b\" global::c", new Db("odd"));
                injector.ProvideValue(Key<Db>.Named(Region.West), new Db("west"));
                injector.ProvideValue(new Other.Db());
                injector.ProvideValue<IReadOnlyList<string>>(["own"]);
                injector.ProvideValue("other", "member");
                CALL;
                return injector.Invoke<Car>("replica").ToString();
            }
        }
        """;

    [Theory]
    [InlineData("[FromKeyedServices(\"replica\")] Db a, [Named(Region.West)] Db b, Other.Db c", "a, b, c")]
    [InlineData("[FromKeyedServices] Db a, [FromKeyedServices] Lazy<Db> b, [ServiceKey] string c", "a, b.Value, c")]
    [InlineData("Mailer? a, Db? b, int c = 3, Region d = Region.West, string e = \"x\\\"\", decimal? f = 1.5m", "a, b, c, d, e, f")]
    [InlineData("Lazy<Mailer>? a, Func<Mailer?> b, Lazy<Db?> c, Func<Db>? d, Lazy<int?> e", "a, b(), c.Value, d!(), e.Value")]
    [InlineData("IReadOnlyList<string> a, Mailer[]? b, Db[]? c, params Db[] d", "a[0], b, c!.Length, d.Length")]
    public async Task OfferedCode_DoesWhatTheWiringWould(string parameters, string values)
    {
        const string Call = "injector.Provide<Car>(\"replica\")";
        Compilation With(string mark, string call) => Generate(Compile(
            Program.Replace("MARK", mark).Replace("PARAMETERS", parameters).Replace("VALUES", values).Replace("CALL", call)).AddReferences(Microsofts));

        var error = Assert.Single(await DiagnoseAsync(With("", Call)));
        var offered = error.GetMessage(CultureInfo.InvariantCulture).Split("By hand, it is: ")[1][..^1];

        Assert.Equal(Run(With("[Inject]", Call)), Run(With("", offered)));
    }

    [Fact]
    public async Task CollectionInAProjectWithAHost_KeepsTheHostsMembers()
    {
        const string Types = "class Db; class Car { public Car() { } public Car(IEnumerable<Db> all, Db[]? spare) { } }";
        const string Offered = "new Car(injector.Call((IEnumerable<Db> all) => all), injector.Call((Db[]? all) => all))";
        MetadataReference[] hosting = [Reference(Library("", "Do.Hosting"))];

        var messages = await VerifyAsync($"{Types} class App {{ Car Make(Injector injector) => injector.{{|DO0004:Create<Car>|}}(); }}", references: hosting);

        Assert.EndsWith($"{Offered}.", Assert.Single(messages));
        await VerifyAsync($"{Types} class App {{ Car Make(Injector injector) => {Offered}; }}", references: hosting);
    }

    [Theory]
    [InlineData("injector.{|DO0004:Create<Car>|}(40 + 2);", "new Car(injector.Invoke<Db>(), 40 + 2)")]
    [InlineData("injector.{|DO0001:Call|}((T item, int size, int page = 1) => 0, 7);", "method(injector.Invoke<T>(), 7, injector.TryInvoke<int>(out var foundPage) ? foundPage : 1)")]
    public async Task RunTimeArguments_AreKept(string statement, string expected) => Assert.Contains(expected, Assert.Single(await VerifyAsync($$"""
        class Db;
        class Car { public Car() { } public Car(Db db, int size) { } }
        static class App { static void Compose<T>(Injector injector) where T : notnull { {{statement}} } }
        """)));
}
