namespace Do.Tests;

/// <summary>Like a UI thread that is blocked: whatever is posted to it never runs.</summary>
internal sealed class FrozenContext : SynchronizationContext
{
    public override void Post(SendOrPostCallback d, object? state)
    {
    }
}
