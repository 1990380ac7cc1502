namespace Do.Hosting.Tests;

public sealed class HttpClientTests
{
    [Fact]
    public async Task TypedClient_WithADoHandler_ServesADoService()
    {
        using var host = BuildFrom(services =>
        {
            AddClient(services.AddDo(injector =>
            {
                injector.ProvideValue(new Signature("do"));
                injector.ProvideTransient<Signing>();
                injector.ProvideScoped<Quote>();
            }));
        });

        for (var request = 0; request < 3; request++)
        {
            using var scope = host.Services.CreateScope();
            Assert.Equal("/rates signed by do", await scope.Get<Quote>().Rates.GetAsync());
        }
    }

    // The factory builds a handler in a scope of its own, which outlives the request that caused it.
    [Fact]
    public async Task ScopedDependencyOfAHandler_IsNotTheRequests()
    {
        var made = 0;
        using var host = BuildFrom(services => AddClient(services.AddDo(injector =>
        {
            injector.ProvideScoped(_ => new Signature($"scope {++made}"));
            injector.ProvideTransient<Signing>();
            injector.ProvideScoped<Quote>();
        })));

        foreach (var own in new[] { "scope 1", "scope 3" })
        {
            using var scope = host.Services.CreateScope();
            Assert.Equal(own, scope.Get<Signature>().Name);
            Assert.Equal("/rates signed by scope 2", await scope.Get<Quote>().Rates.GetAsync());
        }
    }

    [Fact]
    public async Task TypedClientAddedAfterAScanInDo_WinsInBothContainers()
    {
        using var host = BuildFrom(services => AddClient(services.AddDo(injector =>
        {
            injector.ProvideValue(new Signature("do"));
            injector.ProvideTransient<Signing>();
            injector.ProvideTransient<RatesClient>();
            injector.ProvideScoped<Quote>();
        })));
        using var scope = host.Services.CreateScope();

        Assert.Equal("/rates signed by do", await scope.Get<RatesClient>().GetAsync());
        Assert.Equal("/rates signed by do", await scope.Get<Quote>().Rates.GetAsync());
    }

    // Every client gets the stub, so that even a wrongly built one opens no connection.
    private static void AddClient(IServiceCollection services) => services
        .ConfigureHttpClientDefaults(client => client.ConfigurePrimaryHttpMessageHandler(() => new Echo()))
        .AddHttpClient<RatesClient>(client => client.BaseAddress = new("http://rates.invalid"))
        .AddHttpMessageHandler<Signing>();

    internal sealed record Signature(string Name) : IDisposable
    {
        public bool IsDisposed { get; private set; }

        public void Dispose() => IsDisposed = true;
    }

    internal sealed record Quote(RatesClient Rates);

    internal sealed class RatesClient(HttpClient client)
    {
        public Task<string> GetAsync() => client.GetStringAsync("/rates", Token);
    }

    internal sealed class Signing(Signature signature) : DelegatingHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            ObjectDisposedException.ThrowIf(signature.IsDisposed, signature);
            request.Headers.Add("Signature", signature.Name);
            return base.SendAsync(request, cancellationToken);
        }
    }

    private sealed class Echo : HttpMessageHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) => Task.FromResult(
            new HttpResponseMessage { Content = new StringContent($"{request.RequestUri!.AbsolutePath} signed by {request.Headers.GetValues("Signature").Single()}") });
    }
}
