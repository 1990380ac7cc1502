namespace Do;

internal enum TeardownMode
{
    /// <summary><c>Shutdown</c>: each hook runs on another thread, within the timeout.</summary>
    Guarded,

    /// <summary><c>DisposeAsync</c>: hooks are awaited for as long as they take.</summary>
    Inline,

    /// <summary><c>Dispose</c>: as inline, but every wait blocks, so the whole teardown stays on the caller's thread.</summary>
    Blocking,
}
