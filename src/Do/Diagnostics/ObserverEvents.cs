namespace Do;

/// <summary>Calls the observer. Its faults are swallowed, because one could otherwise leave a build or a shutdown half done.</summary>
internal sealed class ObserverEvents(InjectorObserver observer)
{
    public void Registered(ServiceKey key, Lifetime lifetime) => Tell(() => observer.OnRegistered(key.ToString(), lifetime));

    public void Invoked(ServiceKey key) => Tell(() => observer.OnInvoked(key.ToString()));

    public void Built(ServiceKey key, TimeSpan duration) => Tell(() => observer.OnBuilt(key.ToString(), duration));

    public void Failed(ServiceKey key, Exception error) => Tell(() => observer.OnFailed(key.ToString(), error));

    public void Stopping(string service) => Tell(() => observer.OnStopping(service));

    public void Stopped(ShutdownEntry entry) => Tell(() => observer.OnStopped(entry));

    /// <summary>Runs a listener's code.</summary>
    public static void Tell(Action tell)
    {
        try
        {
            tell();
        }
        catch (Exception)
        {
            // There is nobody else to report it to.
        }
    }
}
