namespace Do.Tests.Model;

/// <summary>Samples how many of the scoped and transient builds of each style are run by links, so that a test cannot miss that path unnoticed.</summary>
internal sealed class LinkShare
{
    // Reading the stack is slow.
    private const int Stride = 97;

    private readonly int[] _builds = new int[3];
    private readonly int[] _linked = new int[3];

    public void Note(Recipe recipe)
    {
        var style = (int)recipe.Style;
        if (recipe is { Kind: Kind.Provider, Lifetime: not Lifetime.Singleton, IsAsync: false, Style: not Style.Opaque }
            && Interlocked.Increment(ref _builds[style]) % Stride == 0 && Declared.IsLinked())
        {
            Interlocked.Increment(ref _linked[style]);
        }
    }

    public void AssertAtLeast(int percent) => Assert.All([Style.Declared, Style.Wired], style =>
    {
        var share = 100L * Stride * _linked[(int)style] / _builds[(int)style];
        TestContext.Current.TestOutputHelper!.WriteLine($"{style}: {share}% of {_builds[(int)style]} builds were linked.");
        Assert.InRange(share, percent, 100);
    });
}
