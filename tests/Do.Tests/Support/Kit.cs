global using static Do.Tests.Kit;

namespace Do.Tests;

internal static class Kit
{
    /// <summary>Only turns a hang into a failure. No test passes or fails by how fast it runs.</summary>
    public static readonly TimeSpan Watchdog = TimeSpan.FromSeconds(60);

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static Task<T> OnThread<T>(Func<T> work, int stackSize = 0)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        var thread = new Thread(
            () =>
            {
                try
                {
                    result.SetResult(work());
                }
                catch (Exception error)
                {
                    result.SetException(error);
                }
            },
            stackSize);
        thread.IsBackground = true;
        thread.Start();
        return result.Task.Guarded();
    }

    public static Task<T> Guarded<T>(this Task<T> task) => task.WaitAsync(Watchdog, Token);

    public static Task<T> Guarded<T>(this ValueTask<T> task) => task.AsTask().Guarded();

    public static Task Guarded(this Task task) => task.WaitAsync(Watchdog, Token);

    public static long Allocated(Action action)
    {
        action();
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var i = 0; i < 100; i++)
        {
            action();
        }

        return (GC.GetAllocatedBytesForCurrentThread() - before) / 100;
    }

    public static bool IsCollected(WeakReference reference)
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        GC.Collect();
        return !reference.IsAlive;
    }

    /// <summary>Registers <c>Api -> Repo -> Db</c>.</summary>
    public static Injector Chain(InjectorOptions? options = null)
    {
        var injector = new Injector(options);
        injector.Provide(_ => new Db());
        injector.Provide(i => new Repo(i.Invoke<Db>()));
        injector.Provide(i => new Api(i.Invoke<Repo>()));
        return injector;
    }

    public static Registration<T> Provide<T>(this Injector injector, Lifetime lifetime, NamedKey<T> key, Func<Injector, T> provider)
        where T : notnull => lifetime switch
        {
            Lifetime.Singleton => injector.Provide(key, provider),
            Lifetime.Scoped => injector.ProvideScoped(key, provider),
            _ => injector.ProvideTransient(key, provider),
        };

    public static Registration<T> Provide<T>(this Injector injector, Lifetime lifetime, NamedKey<T> key, Func<Injector, CancellationToken, Task<T>> provider)
        where T : notnull => lifetime switch
        {
            Lifetime.Singleton => injector.Provide(key, provider),
            Lifetime.Scoped => injector.ProvideScoped(key, provider),
            _ => injector.ProvideTransient(key, provider),
        };

    /// <summary>Registers a <see cref="Resource"/> that invokes the named others.</summary>
    public static Registration<Resource> Resource(this Injector injector, Log log, string name, params string[] uses) =>
        injector.Resource(log, Lifetime.Singleton, name, uses);

    public static Registration<Resource> Resource(this Injector injector, Log log, Lifetime lifetime, string name, params string[] uses) =>
        injector.Provide<Resource>(lifetime, name, i => new(log, name, [.. uses.Select(use => i.Invoke<Resource>(use))]));
}

/// <summary>Holds code at one point until the test lets it go.</summary>
internal sealed class Pause
{
    private readonly TaskCompletionSource _reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Reached => _reached.Task.Guarded();

    public void Release() => _released.TrySetResult();

    public Task WaitAsync()
    {
        _reached.TrySetResult();
        return _released.Task;
    }

    public void Wait() => WaitAsync().Wait(2 * Watchdog);
}
