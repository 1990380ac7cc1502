namespace Do;

/// <summary>Calls the observer. Its faults are swallowed, because one could otherwise leave a build or a shutdown half done.</summary>
internal sealed class ObserverEvents(InjectorObserver observer)
{
    public void Registered(Binding binding) => Tell(() => observer.OnRegistered(binding.Key.ToString(), binding.Lifetime));

    public void Invoked(Binding binding) => Tell(() => observer.OnInvoked(binding.Key.ToString()));

    public void Built(ServiceKey key, TimeSpan duration) => Tell(() => observer.OnBuilt(key.ToString(), duration));

    public void Failed(ServiceKey key, Exception error) => Tell(() => observer.OnFailed(key.ToString(), error));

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
