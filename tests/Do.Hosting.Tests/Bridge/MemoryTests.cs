namespace Do.Hosting.Tests;

/// <summary>This measures the whole heap, so it runs alone. <c>DO_HOST_SCOPES</c> sets how many scopes are opened.</summary>
[Collection(typeof(MemoryTests))]
[CollectionDefinition(DisableParallelization = true)]
public sealed class MemoryTests(ITestOutputHelper output)
{
    // Less than the smallest object for each scope of the shortest run.
    private const int MostGrowth = 400_000;

    [Theory]
    [InlineData("disposables")]
    [InlineData("a hook")]
    [InlineData("an async provider")]
    [InlineData("a failure")]
    [InlineData("opened by Do")]
    public async Task Memory_StaysFlat_OverManyHostScopes(string kind)
    {
        using var host = Build(
            injector =>
            {
                injector.Provide<Db>();
                injector.ProvideTransient<Command>();
                injector.ProvideScoped<Unit>();
                injector.ProvideScoped<Unit>("a hook").WithShutdown((_, _) => default);
                injector.ProvideScoped<Unit>("a failure", i => throw new IOException($"{i.Invoke<Unit>()}"));
                injector.ProvideScoped("an async provider", async (i, token) =>
                {
                    await Task.Yield();
                    return new Unit(await i.InvokeAsync<Command>(token));
                });
            },
            services => services.AddScoped<Context>());
        await host.StartAsync(Token);
        var scopes = Setting("DO_HOST_SCOPES", 20_000);

        // Taken once, because the host's root lists a disposable transient each time that it hands one out.
        var root = host.Get<Injector>();

        var before = await OnThread(() => HeapAfter(2_000));
        var after = await Task.Factory.StartNew(() => HeapAfter(scopes), Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        output.WriteLine($"The heap went from {before:N0} to {after:N0} bytes over {scopes:N0} scopes.");
        Assert.InRange(after - before, long.MinValue, MostGrowth);

        long HeapAfter(int count)
        {
            for (var i = 0; i < count; i++)
            {
                Visit(host, root, kind);
            }

            return GC.GetTotalMemory(forceFullCollection: true);
        }
    }

    private static void Visit(IHost host, Injector root, string kind)
    {
        if (kind == "opened by Do")
        {
            using var own = root.CreateScope();
            own.Invoke<Unit>();
            return;
        }

        using var scope = host.Services.CreateScope();
        _ = kind == "a failure" ? Assert.Throws<ProviderException>(() => scope.Get<Unit>(kind)) : (object)scope.Get<Unit>(kind == "disposables" ? null : kind);
    }

    internal abstract record Disposable : IDisposable
    {
        public void Dispose()
        {
        }
    }

    internal sealed record Context(Db Db) : Disposable;

    internal sealed record Command(Context Context) : Disposable;

    internal sealed record Unit(Command Command) : Disposable;
}
