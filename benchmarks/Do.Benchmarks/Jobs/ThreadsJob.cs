using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>Each thread makes the same number of calls on one container, so with perfect scaling the time per call stays the same.</summary>
public class ThreadsJob
{
    private const int Lookups = 5_000_000;
    private const int Requests = 200_000;

    private readonly Injector _injector = DoSetup.Lambdas();
    private readonly ServiceProvider _provider = MicrosoftSetup.Types().BuildServiceProvider();

    [Params(1, 2)]
    public int Threads { get; set; }

    [Benchmark(OperationsPerInvoke = Lookups)]
    public object MicrosoftSingleton() => OnEachThread(Lookups, () => _provider.GetService(typeof(Settings))!);

    [Benchmark(OperationsPerInvoke = Lookups)]
    public object DoSingleton() => OnEachThread(Lookups, () => _injector.Invoke<Settings>());

    [Benchmark(OperationsPerInvoke = Requests)]
    public object MicrosoftRequest()
    {
        var scopes = _provider.GetRequiredService<IServiceScopeFactory>();
        return OnEachThread(Requests, () =>
        {
            using var scope = scopes.CreateScope();
            return scope.ServiceProvider.GetService(typeof(Handler))!;
        });
    }

    [Benchmark(OperationsPerInvoke = Requests)]
    public object DoRequest() => OnEachThread(Requests, () =>
    {
        using var scope = _injector.CreateScope();
        return scope.Invoke<Handler>();
    });

    /// <summary>Shares nothing, and so shows how well the machine and the allocator scale.</summary>
    [Benchmark(OperationsPerInvoke = Requests)]
    public object AllocationOnly() => OnEachThread(Requests, () => Enumerable.Range(0, 3).Select(_ => new byte[64]).ToArray());

    private object OnEachThread(int calls, Func<object> call)
    {
        var others = Enumerable.Range(1, Threads - 1).Select(_ => Task.Factory.StartNew(() => Repeat(calls, call), TaskCreationOptions.LongRunning)).ToArray();
        var last = Repeat(calls, call);
        Task.WaitAll(others);
        return last;
    }

    private static object Repeat(int calls, Func<object> call)
    {
        var last = call();
        for (var i = 1; i < calls; i++)
        {
            last = call();
            GC.KeepAlive(last);
        }

        return last;
    }
}
