using Microsoft.Extensions.DependencyInjection;

namespace Do;

/// <summary>
/// Runs work under the host's lock on a scope. Only the factory of a scoped service gets that lock, once for each key, so the turns in
/// a scope are numbered, and each asks for a service of its own.
/// </summary>
internal sealed class ScopeLock
{
    [ThreadStatic]
    private static Action? _work;

    public static ServiceDescriptor Descriptor => ServiceDescriptor.KeyedScoped<ScopeLock>(KeyedService.AnyKey, (_, _) =>
    {
        _work!();
        return new();
    });

    public static void Run(IServiceProvider scope, int turn, Action work)
    {
        // A thread that waits for the lock may make another call meanwhile.
        var outer = _work;
        _work = work;
        try
        {
            // Another container may have no such keys, and then it has no such lock either.
            if ((scope as IKeyedServiceProvider)?.GetKeyedService(typeof(ScopeLock), turn) is null)
            {
                work();
            }
        }
        finally
        {
            _work = outer;
        }
    }
}
