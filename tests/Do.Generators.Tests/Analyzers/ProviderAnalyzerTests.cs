namespace Do.Generators.Tests;

public sealed class ProviderAnalyzerTests
{
    [Theory]
    [InlineData("root.Provide(_ => new Repo({|DO0012:root|}.Invoke<Db>()));")]
    [InlineData("root.ProvideScoped(async (i, token) => new Repo(await {|DO0012:root|}.InvokeAsync<Db>(token)));")]
    [InlineData("root.Override(i => Make({|DO0012:root|}));")]
    [InlineData("root.Decorate<Repo>((i, inner) => new Repo({|DO0012:root|}.Invoke<Db>()));")]
    [InlineData("root.Provide(i => new Lazy<Db>({|DO0012:root|}.Invoke<Db>));")]
    [InlineData("Injector.Default.Provide(i => new Repo({|DO0012:Injector.Default|}.Invoke<Db>()));")]
    [InlineData("root.Provide({|DO0013:async i => new Repo(await i.InvokeAsync<Db>())|});")]
    [InlineData("root.ProvideTransient({|DO0013:i => i.InvokeAsync<Db>()|});")]
    [InlineData("root.Provide({|DO0013:_ => Task.FromResult(new Db())|});")]
    [InlineData("root.Provide(i => new Repo(i.Invoke<Db>()));")]
    [InlineData("root.Provide(_ => new Repo(other.Invoke<Db>()));")]
    [InlineData("root.Provide(i => { root.Seal(); return i == root; });")]
    [InlineData("root.Provide<Task<Db>>(async i => await i.InvokeAsync<Db>());")]
    [InlineData("root.Provide(async (i, token) => new Repo(await i.InvokeAsync<Db>(token)));")]
    public async Task Provider_IsWarnedOfOnlyWhereItIsMarked(string statement) => await VerifyAsync(Program(statement));

    internal static string Program(string statements) => $$"""
        class Db;
        record Repo(Db Db);
        static class App
        {
            static Repo Make(Injector injector) => new(injector.Invoke<Db>());
            static void Compose(Injector root, Injector other) { {{statements}} }
        }
        """;
}
