namespace Do;

/// <summary>A service with work to finish at shutdown, such as a buffer to flush.</summary>
public interface IShutdowner
{
    /// <summary>Called once, before the service is disposed and while its dependencies still run.</summary>
    /// <param name="cancellationToken">Fires when the service's time is up, or the caller stops waiting.</param>
    ValueTask ShutdownAsync(CancellationToken cancellationToken);
}
