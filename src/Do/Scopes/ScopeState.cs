namespace Do;

internal enum ScopeState : byte
{
    Open,

    /// <summary>Shutdown is closing child scopes and waiting for builds in flight.</summary>
    Draining,

    /// <summary>Services are being stopped. Those that are not stopped yet can still be invoked, and hooks can build more.</summary>
    Closing,

    /// <summary>Every service has been stopped.</summary>
    Stopped,

    Closed,
}
