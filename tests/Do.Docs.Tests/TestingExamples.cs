namespace Do.Docs.Tests;

// begin-snippet: testing-fixture
public sealed class AppFixture : IAsyncDisposable
{
    public Injector Injector { get; } = App.Create();

    public ValueTask DisposeAsync() => Injector.DisposeAsync();
}

public class OrderTests(AppFixture app) : IClassFixture<AppFixture>
{
    [Fact]
    public async Task Orders_UseTheClock()
    {
        await using var injector = app.Injector.Clone();
        injector.Override<IClock, FakeClock>();

        Assert.IsType<FakeClock>(injector.Invoke<Orders>().Clock);
    }
}
// end-snippet

public class TestingExamples
{
    [Fact]
    public void Restore()
    {
        using var injector = App.Create();
        // begin-snippet: testing-restore
        using (injector.OverrideValue<IClock>(new FakeClock()))
        {
            Assert.IsType<FakeClock>(injector.Invoke<Orders>().Clock);
        }

        Assert.IsType<SystemClock>(injector.Invoke<Orders>().Clock);
        // end-snippet
    }
}
