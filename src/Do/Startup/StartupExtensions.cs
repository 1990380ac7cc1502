namespace Do;

/// <summary>Starts an injector, and runs a program on it.</summary>
public static class StartupExtensions
{
    // A synchronous provider takes a thread while it runs or waits, so their number needs a bound.
    private const int MostSynchronousBuilds = 64;

    /// <summary>
    /// Builds every eager and async singleton, independent ones concurrently. If one fails, or the token fires, it shuts the
    /// injector down and throws.
    /// </summary>
    public static async Task StartAsync(this Injector injector, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(injector);
        var scope = injector.Scope;
        if (!scope.IsOpenToRoot)
        {
            throw UsageErrors.Closed(scope);
        }

        try
        {
            cancellationToken.ThrowIfCancellationRequested();
            await BuildAllAsync([.. Lookup.Effective(scope).Where(binding => binding.BuildsAtStart)], cancellationToken).ConfigureAwait(false);
        }
        catch (Exception)
        {
            // The caller's token may be the very reason, so the services get their full time.
            await injector.ShutdownAsync(CancellationToken.None).ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>
    /// Starts the injector, runs the program's work until it ends or SIGINT, SIGTERM or SIGQUIT arrives, and shuts down.
    /// If the start or the work throws, the injector is shut down and the error is rethrown.
    /// </summary>
    /// <param name="injector">The injector to run.</param>
    /// <param name="main">The work. After its token fires it is awaited for at most <see cref="InjectorOptions.ShutdownTimeout"/>.</param>
    /// <param name="cancellationToken">Has the effect of a signal.</param>
    public static async Task<ShutdownReport> RunAsync(
        this Injector injector, Func<Injector, CancellationToken, Task> main, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(injector);
        ArgumentNullException.ThrowIfNull(main);
        var options = injector.Scope.Tree.Options;
        using var signals = new Signals(options.TimeProvider, cancellationToken, injector.Scope.Stopping);

        // Not disposed, because work that overruns may still use its token.
        var stop = new CancellationTokenSource();
        var work = Offload.Run(async () =>
        {
            await injector.StartAsync(stop.Token).ConfigureAwait(false);
            await main(injector, stop.Token).ConfigureAwait(false);
            return true;
        });

        if (await Task.WhenAny(work, signals.Received).ConfigureAwait(false) != work)
        {
            using var deadline = new Deadline(options.ShutdownTimeout, options.TimeProvider, CancellationToken.None);
            stop.CancelAsync().Forget();
            await deadline.WaitAsync(work).ConfigureAwait(false);
        }

        var hasEnded = work.IsCompleted;
        var report = await injector.ShutdownAsync(CancellationToken.None).ConfigureAwait(false);

        // A start that failed has shut the injector down itself, and its error matters more than the time that took.
        if (!hasEnded && !work.IsCompleted)
        {
            work.Forget();
            var overrun = new TimeoutException($"The program's work did not end within {options.ShutdownTimeout}. Have it honour its token.");
            return new([new(nameof(main), options.ShutdownTimeout, overrun), .. report.Entries]);
        }

        try
        {
            await work.ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // This is how work is meant to end after a signal.
        }

        return report;
    }

    // Ends at the first failure, without waiting for the rest: the shutdown that follows cancels them.
    private static async Task BuildAllAsync(List<Binding> bindings, CancellationToken token)
    {
        var failed = new TaskCompletionSource<Task>(TaskCreationOptions.RunContinuationsAsynchronously);
        var threads = new SemaphoreSlim(MostSynchronousBuilds);
        var all = Task.WhenAll(bindings.Select(async binding =>
        {
            var build = BuildAsync(binding, binding.Origin.CanBuildAsync ? null : threads, token);
            await build.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!build.IsCompletedSuccessfully)
            {
                failed.TrySetResult(build);
            }
        }));

        await Task.WhenAny(all, failed.Task).ConfigureAwait(false);
        if (failed.Task.IsCompleted)
        {
            await (await failed.Task.ConfigureAwait(false)).ConfigureAwait(false);
        }
    }

    private static async Task BuildAsync(Binding binding, SemaphoreSlim? threads, CancellationToken token)
    {
        await (threads?.WaitAsync(token) ?? Task.CompletedTask).ConfigureAwait(false);
        try
        {
            await AsyncResolver.ResolveAsync(binding.Scope.Injector, binding, asInner: false, token).ConfigureAwait(false);
        }
        finally
        {
            threads?.Release();
        }
    }
}
