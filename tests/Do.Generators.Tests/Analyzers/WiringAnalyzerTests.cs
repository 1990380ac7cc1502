namespace Do.Generators.Tests;

public sealed class WiringAnalyzerTests
{
    [Theory]
    [InlineData("injector.{|DO0001:Provide<T>|}();", "", "injector.Provide<T>(i => new T(...))")]
    [InlineData("injector.{|DO0001:ProvideScoped<Box<T>>|}();", "internal record Box<U>(U Item);", "injector.ProvideScoped<Box<T>>(i => new Box<T>(i.Invoke<T>()))")]
    [InlineData("injector.{|DO0001:Create<T>|}();", "", "new T(...)")]
    [InlineData("injector.{|DO0001:Call|}((T item) => 1);", "", "method(injector.Invoke<T>())")]
    [InlineData("injector.{|DO0002:Provide<Car>|}(\"red\");", "private record Car(Db Db);", "injector.Provide<Car>(\"red\", i => new Car(i.Invoke<Db>()))")]
    [InlineData("injector.{|DO0002:Provide<List<Car>>|}();", "private class Car;", "cannot refer to Car")]
    [InlineData("injector.{|DO0002:Provide<Local>|}();", "", "new Local()")]
    [InlineData("injector.{|DO0002:Provide<Car>|}();", "internal class Car { private Car(Db db) { } }", "new Car(i.Invoke<Db>())")]
    [InlineData("injector.{|DO0002:Provide<Car>|}();", "internal class Car { public Car() { } [Inject, Obsolete(\"No.\", true)] Car(Db db) { } }", "marked [Inject] is obsolete")]
    [InlineData("injector.{|DO0003:Provide<IDisposable>|}();", "", "injector.Provide<IDisposable>(i => new Implementation(...))")]
    [InlineData("injector.{|DO0003:Override<object, Car>|}();", "internal abstract class Car;", "Car is abstract")]
    [InlineData("injector.{|DO0003:Provide<Db[]>|}();", "", "not a class or struct")]
    [InlineData("injector.{|DO0003:Provide<Action>|}();", "", "not a class or struct")]
    [InlineData(
        "injector.{|DO0004:Provide<object, Car>|}();",
        "internal class Car { public Car() { } public Car([Named(\"a\")] Db a, Lazy<Db> b, IEnumerable<Db> c, Func<Db> d, Injector e) { } public required Db F { get; init; } }",
        "injector.Provide<object>(i => new Car(i.Invoke<Db>(\"a\"), i.Defer<Db>(), i.InvokeAll<Db>(), () => i.Invoke<Db>(), i) { F = i.Invoke<Db>() })")]
    [InlineData("injector.{|DO0004:Provide<Car>|}();", "internal class Car { [Inject] public Car() { } [Inject] public Car(Db db) { } }", "2 constructors marked")]
    [InlineData("injector.{|DO0005:Provide<Car>|}();", "internal class Car { public Car(ref Db db) { } }", "'db' is a reference")]
    [InlineData("injector.{|DO0005:Provide<Car>|}();", "internal class Car { public Car(Span<int> numbers) { } }", "'numbers'")]
    [InlineData("injector.{|DO0005:Provide<Car>|}();", "internal record Car([Named(typeof(Db))] Db Db);", "the name of 'Db'")]
    [InlineData("injector.{|DO0005:Fill|}(new Car());", "internal class Car { [Inject] public Db Db { get; } = new(); }", "target.Db = injector.Invoke<Db>()")]
    [InlineData("injector.{|DO0005:Decorate<object, Db>|}();", "", "needs exactly one parameter of type object")]
    [InlineData("injector.{|DO0005:Decorate<object, Two>|}();", "internal record Two(object A, object B);", "(i, inner) => new Two(inner, inner)")]
    [InlineData("injector.{|DO0005:Fill|}(new Car());", "internal class Car { [Inject] public Db? Db { get; init; } }", "init-only")]
    [InlineData("injector.{|DO0006:Create<Db>|}(7);", "", "no free parameter takes the argument of type int")]
    [InlineData("injector.{|DO0006:Call|}((string a) => a, \"a\", \"b\");", "", "of type string")]
    [InlineData("injector.{|DO0006:Call|}((int a, string b) => a, 1, null);", "", "cast it")]
    [InlineData("Delegate any = () => 1; injector.{|DO0006:Call|}(any);", "", "plain Delegate")]
    [InlineData("injector.{|DO0006:Call<int>|}((Db db) => db);", "", "returns Db, not int")]
    [InlineData("Func<object?[], Db> create = {|DO0007:injector.Create<Db>|};", "", "only a direct call")]
    public async Task CallThatCannotBeWired_IsAnErrorThatShowsWhatToWrite(string statement, string members, string expected)
    {
        var messages = await VerifyAsync($$"""
            class Db;
            file class Local;
            static class App
            {
                static void Compose<T>(Injector injector) where T : notnull { {{statement}} }
                {{members}}
            }
            """);

        Assert.Contains(expected, Assert.Single(messages));
    }

    [Fact]
    public async Task InterceptorsOff_OnlyWiredCallsAreErrors()
    {
        var messages = await VerifyAsync(
            """
            class Db;
            static class App
            {
                static void Compose(Injector injector)
                {
                    injector.Provide("lambda", _ => new Db());
                    injector.{|DO0007:Provide<Db>|}();
                }
            }
            """,
            Syntax.WithFeatures([]));

        Assert.Contains("InterceptorsNamespaces", messages[0]);
    }

    [Fact]
    public async Task TypeFromAnotherGenerator_IsAnErrorAtCompileTime()
    {
        var generated = Generate(Compile("record Car(Late Late); static class App { static void Compose(Injector injector) => injector.Provide<Car>(); }"));

        var error = Assert.Single(await DiagnoseAsync(generated.AddSyntaxTrees(Parse("class Late;", "Late.g.cs"))));

        Assert.Equal("DO0007", error.Id);
        Assert.Contains("another source generator", error.ToString());
    }

    [Fact]
    public async Task UnknownType_IsLeftToTheCompiler() =>
        await VerifyAsync("record Car({|CS0246:Typo|} Part); static class App { static void Compose(Injector injector) => injector.Provide<Car>(); }");

    [Fact]
    public async Task FieldThatIsNeverAssigned_IsAWarningOnlyWithoutInject() =>
        await VerifyAsync("class Page { [Inject] string? _set; string? {|CS0649:_lost|}; public string Both => _set + _lost; }");

    [Fact]
    public async Task LambdaDefaultValue_IsAWarningOnlyOutsideCall() => await VerifyAsync("""
        static class App
        {
            static int Used(Injector injector) => injector.Call((int retries = 3) => retries);
            static Func<int, int> Lost() => (int {|CS9099:retries|} = 3) => retries;
        }
        """);
}
