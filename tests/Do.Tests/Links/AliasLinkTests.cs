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

    [Fact]
    public async Task FailedAlias_StaysUnhealthy_WhenAScopeRedirectsIt()
    {
        _injector.Provide<Clock>(_ => throw new IOException());
        _injector.Alias<IClock, Clock>();
        Assert.Throws<ProviderException>(_injector.Invoke<IClock>);
        var scope = _injector.CreateScope();
        scope.OverrideValue(new Clock());

        scope.Invoke<IClock>();

        Assert.Equal(["Clock", "IClock"], (await _injector.HealthCheckAsync(Token)).Entries.Keys);
    }
}
