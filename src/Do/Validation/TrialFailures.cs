using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Do;

/// <summary>
/// The builds that have failed in a trial. An injector retries a failed build, which here would run a broken provider, and
/// the whole chain above it, once more for every service that depends on it.
/// </summary>
internal sealed class TrialFailures : ITrial
{
    private readonly ConcurrentDictionary<(Definition Definition, Scope? Scope), Exception> _failed = [];

    // Captured once for each error: a capture of every rethrow would make its stack trace grow along a chain.
    private readonly ConcurrentDictionary<Exception, ExceptionDispatchInfo> _final = new(ReferenceEqualityComparer.Instance);

    public bool IsBrief { get; set; }

    /// <summary>
    /// Whether the error may go away once the last service on its path is built. That holds for a chain too deep for the
    /// stack and for an async service that was not awaited, neither of which has an exception type of its own.
    /// </summary>
    public bool MayPass(Exception error) => !_final.ContainsKey(error) && error is InjectorException
        and not (ServiceNotFoundException or CircularDependencyException or LifetimeMismatchException or AmbiguousServiceException or ProviderException);

    public Exception? Find(Definition definition, Scope scope) => _failed.GetValueOrDefault(KeyOf(definition, scope));

    public void ThrowIfFailed(Definition definition, Scope scope)
    {
        if (Find(definition, scope) is { } error)
        {
            _final[error].Throw();
        }
    }

    /// <summary>Keeps the error, if it is final.</summary>
    public void Note(Definition definition, Scope scope, Exception error)
    {
        // A null is cheap to get again, and its error would keep the path of whoever asked first.
        if (!MayPass(error) && !(error is ProviderException { InnerException: null } empty && empty.Keys[^1] == definition.Key))
        {
            Settle(definition, scope, error);
        }
    }

    public void Settle(Definition definition, Scope scope, Exception error)
    {
        // Whether a transient may have a scoped service depends on who holds it.
        if (error is not LifetimeMismatchException || definition.Lifetime != Lifetime.Transient)
        {
            _final.GetOrAdd(error, ExceptionDispatchInfo.Capture);
            _failed.TryAdd(KeyOf(definition, scope), error);
        }
    }

    private static (Definition, Scope?) KeyOf(Definition definition, Scope scope) => (definition, definition.Lifetime == Lifetime.Singleton ? null : scope);
}
