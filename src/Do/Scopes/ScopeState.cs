namespace Do;

internal enum ScopeState : byte
{
    Open,

    /// <summary>Shutdown is closing child scopes and waiting for builds in flight.</summary>
    Draining,

    /// <summary>Services are being stopped. Those that are not stopped yet can still be invoked.</summary>
    Closing,
    Closed,
}
