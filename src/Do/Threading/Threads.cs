using System.Runtime.CompilerServices;

namespace Do;

internal static class Threads
{
    [ThreadStatic]
    private static int _id;

    /// <summary>The managed id of this thread. Asking the runtime each time takes two calls more.</summary>
    public static int Id
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _id is not 0 and var id ? id : _id = Environment.CurrentManagedThreadId;
    }
}
