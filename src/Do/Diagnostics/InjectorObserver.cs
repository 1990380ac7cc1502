namespace Do;

/// <summary>
/// Hears what an injector and its scopes do. Override what you need, and set it as <see cref="InjectorOptions.Observer"/>.
/// It is called on the thread that did the work, so from many at once. An exception that it throws is ignored.
/// </summary>
public abstract class InjectorObserver
{
    /// <summary>A service was registered or overridden.</summary>
    public virtual void OnRegistered(string service, Lifetime lifetime)
    {
    }

    /// <summary>A registered service was asked for, whether or not it had to be built.</summary>
    public virtual void OnInvoked(string service)
    {
    }

    /// <summary>A provider returned. The duration includes the dependencies that it built.</summary>
    public virtual void OnBuilt(string service, TimeSpan duration)
    {
    }

    /// <summary>A service could not be found or built. Every service on the error's path fails in turn, innermost first.</summary>
    public virtual void OnFailed(string service, Exception exception)
    {
    }

    /// <summary>A service's hooks and its disposal are about to run.</summary>
    public virtual void OnStopping(string service)
    {
    }

    /// <summary>A service was stopped, or failed to stop.</summary>
    public virtual void OnStopped(ShutdownEntry entry)
    {
    }
}
