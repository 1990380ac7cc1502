namespace Do.Hosting.Tests;

public sealed class RequestScopeTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task RequestInWhichADisposeThrows_StillClosesItsScope(bool isAsync)
    {
        var log = new Log();
        using var host = Build(
            injector =>
            {
                injector.ProvideTransient(_ => new Resource(log, "file"));
                injector.ProvideScoped(i => new Box(i.Invoke<Resource>()));
            },
            services => services.AddScoped(_ => new OnDispose(() => throw new IOException())));
        var request = new AsyncServiceScope(new RequestScopes(host.Services).CreateScope());
        request.Get<Box>();
        request.Get<OnDispose>();

        _ = isAsync ? await Assert.ThrowsAsync<IOException>(() => request.DisposeAsync().AsTask()) : Assert.Throws<IOException>(request.Dispose);

        Assert.Equal("file", $"{log}");
    }
}
