using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;

namespace Do.Tests;

/// <summary>Each hook waits at a gate of its own, so the test sees which of them run together.</summary>
public class ParallelTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly ConcurrentDictionary<string, Pause> _gates = [];
    private readonly Log _started = [];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task IndependentServices_StopTogether_AndTheirDependencyAfterAll(bool block)
    {
        var injector = NewInjector(10);
        string[] names = [.. Enumerable.Range(0, 10).Select(n => $"flush {n}")];
        Provide(injector, "db");
        Array.ForEach(names, name => injector.Provide(name, i => new Box(i.Invoke<Box>("db"))).WithShutdown((_, _) => StopAsync(name, block)));
        injector.InvokeAll<Box>();

        var shutdown = injector.ShutdownAsync(Token);

        await StepAsync(names);
        await StepAsync("db");
        Assert.Equal(11, (await shutdown.Guarded()).Entries.Count(entry => entry.Exception is null));
    }

    [Fact]
    public async Task SlowService_HoldsUpOnlyWhatItRestsOn()
    {
        var injector = NewInjector(4);
        Provide(injector, "cache");
        Provide(injector, "db");
        injector.Provide("plain", i => new Box(i.Invoke<Box>("db")));
        injector.ProvideTransient("command", i => new Box(i.Invoke<Box>("plain")));
        Provide(injector, "api", "cache");
        Provide(injector, "slow", "command");
        injector.InvokeAll<Box>();

        var shutdown = injector.ShutdownAsync(Token);

        await Gate("slow").Reached;
        Gate("api").Release();
        await StepAsync(["slow", "cache"], done: "api");
        await StepAsync("db");
        Assert.True((await shutdown.Guarded()).Succeeded);
    }

    [Fact]
    public async Task Limit_IsKept_AndTimeSpentQueuedDoesNotCount()
    {
        var injector = NewInjector(2);
        var arrived = new SemaphoreSlim(0);
        foreach (var n in Enumerable.Range(0, 6))
        {
            injector.ProvideValue(Key<OnShutdown>.Named(n), new(_ =>
            {
                _started.Enqueue($"{n}");
                var wait = Task.Delay(TimeSpan.FromSeconds(9), _clock, Token);
                arrived.Release();
                return wait;
            }));
        }

        var shutdown = injector.ShutdownAsync(Token);
        for (var round = 1; round <= 3; round++)
        {
            await Task.WhenAll(arrived.WaitAsync(Token), arrived.WaitAsync(Token)).Guarded();
            Assert.Equal(2 * round, _started.Count);
            _clock.Advance(TimeSpan.FromSeconds(9));
        }

        Assert.All((await shutdown.Guarded()).Entries, entry => Assert.Equal((null, TimeSpan.FromSeconds(9)), (entry.Exception, entry.Duration)));
    }

    [Fact]
    public async Task SiblingScopes_StopTogether_EachInOrder_AndBeforeTheRoot()
    {
        var injector = NewInjector(8);
        Provide(injector, "db");
        injector.ProvideDeclared<Box>(Lifetime.Scoped, "repo", i => new(i.Invoke<Box>("db"), i.Invoke<string>()), uses: "db").WithShutdown((box, _) => StopAsync($"{box.Items[1]} repo"));
        injector.ProvideDeclared<Box>(Lifetime.Scoped, "unit", i => new(i.Invoke<Box>("repo").Items), uses: "repo").WithShutdown((box, _) => StopAsync($"{box.Items[1]} unit"));
        injector.ProvideScoped(i => i.Name!);
        string[] tenants = ["north", "south", "west"];
        Array.ForEach(tenants, name => injector.CreateScope(name).Invoke<Box>("unit"));

        var shutdown = injector.ShutdownAsync(Token);

        await StepAsync([.. tenants.Select(name => $"{name} unit")]);
        await StepAsync([.. tenants.Select(name => $"{name} repo")]);
        await StepAsync("db");
        Assert.Equal(7, (await shutdown.Guarded()).Entries.Count);
    }

    [Fact]
    public async Task DependsOnAndLaterCalls_AreHonoured_AndALoopDoesNotHang()
    {
        var injector = NewInjector(4);
        injector.Provide("early", i => new Box(i)).WithShutdown((_, _) => StopAsync("early"));
        Provide(injector, "late");
        Provide(injector, "user", "early");
        Provide(injector, "outbox").DependsOn<Box>("user");
        var kept = (Injector)injector.InvokeAll<Box>()[0].Items[0];
        kept.Invoke<Box>("late");
        kept.Invoke<Box>("user");

        var shutdown = injector.ShutdownAsync(Token);

        foreach (var name in new[] { "outbox", "user", "early", "late" })
        {
            await StepAsync(name);
        }

        Assert.True((await shutdown.Guarded()).Succeeded);
    }

    [Fact]
    public async Task HooksThatOverrun_TimeOutTogether_AndTheirDependencyStillStops()
    {
        var injector = NewInjector(2);
        Provide(injector, "db");
        Provide(injector, "a", "db");
        Provide(injector, "b", "db");
        injector.InvokeAll<Box>();
        var shutdown = injector.ShutdownAsync(Token);
        await Task.WhenAll(Gate("a").Reached, Gate("b").Reached);
        Gate("db").Release();

        _clock.Advance(TimeSpan.FromSeconds(10));

        Assert.Equal([true, true, false], (await shutdown.Guarded()).Entries.Select(entry => entry.Exception is TimeoutException));
    }

    [Fact]
    public async Task HookThatClosesAScopeOfItsOwn_NeedsNoFreePlace()
    {
        var injector = NewInjector(2);
        injector.Resource(_started, Lifetime.Scoped, "repo");
        foreach (var name in new[] { "a", "b" })
        {
            injector.ProvideValue(name, new OnShutdown(async token =>
            {
                await Gate(name).WaitAsync();
                var scope = injector.CreateScope();
                scope.Invoke<Resource>("repo");
                (await scope.ShutdownAsync(token)).ThrowIfFailed();
            }));
        }

        var shutdown = injector.ShutdownAsync(Token);
        await Task.WhenAll(Gate("a").Reached, Gate("b").Reached);
        Gate("a").Release();
        Gate("b").Release();

        (await shutdown.Guarded()).ThrowIfFailed();
        Assert.Equal("repo, repo", _started.ToString());
    }

    [Fact]
    public async Task SingletonThatAHookBuilds_OutlastsThatHook_WhateverStopsMeanwhile()
    {
        var injector = NewInjector(4);
        Provide(injector, "other");
        injector.Provide(_ => new OnDispose(() => _started.Enqueue("client")));
        injector.ProvideValue(new OnShutdown(async _ =>
        {
            injector.Invoke<OnDispose>();
            await StopAsync("outbox");
        }));
        injector.Invoke<Box>("other");

        var shutdown = injector.ShutdownAsync(Token);

        await StepAsync("other", "outbox");
        Assert.True((await shutdown.Guarded()).Succeeded);
        Assert.Equal("client", _started.ToString());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    public void ParallelismBelowOne_IsRefused(int limit) => Assert.Throws<ArgumentOutOfRangeException>(() => NewInjector(limit));

    private Injector NewInjector(int limit) => new(new() { ShutdownParallelism = limit, TimeProvider = _clock });

    private Pause Gate(string name) => _gates.GetOrAdd(name, _ => new());

    private Registration<Box> Provide(Injector injector, string name, params string[] uses) =>
        injector.Provide(name, i => new Box([.. uses.Select(use => i.Invoke<Box>(use))])).WithShutdown((_, _) => StopAsync(name));

    private async ValueTask StopAsync(string name, bool block = false)
    {
        _started.Enqueue(name);
        if (block)
        {
            Gate(name).Wait();
        }

        await Gate(name).WaitAsync();
    }

    private Task StepAsync(params string[] names) => StepAsync(names, done: null);

    /// <summary>Waits until these hooks are all running, checks that no other has begun since the last step, and lets them end.</summary>
    private async Task StepAsync(string[] names, string? done)
    {
        await Task.WhenAll(names.Select(name => Gate(name).Reached));
        Assert.Equal(names.Order(), _started.Where(name => name != done).Order());
        _started.Clear();
        Array.ForEach(names, name => Gate(name).Release());
    }
}
