namespace Do.Tests;

public class AliasLinkTests
{
    private readonly Injector _injector = new();

    [Fact]
    public void AliasOfAnOpaqueScopedService_FailsInTheRootAsItDidCold()
    {
        _injector.ProvideScoped(_ => new Clock());
        _injector.Alias<IClock, Clock>();
        var cold = Assert.Throws<LifetimeMismatchException>(_injector.Invoke<IClock>);

        _injector.CreateScope().Invoke<IClock>();

        Assert.Equal(cold.Path, Assert.Throws<LifetimeMismatchException>(_injector.Invoke<IClock>).Path);
    }
}
