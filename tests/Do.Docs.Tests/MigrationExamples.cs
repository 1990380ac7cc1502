using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;

namespace Do.Docs.Tests;

public class MigrationExamples
{
    internal interface IRule;

    [Fact]
    public async Task FirstStep()
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        // begin-snippet: migrating-first
        builder.Services.AddSingleton<IClock, SystemClock>(); // not moved yet
        builder.Services.AddDo(injector =>
        {
            injector.Provide(_ => new Db("primary"));         // was AddSingleton(_ => new Db("primary"))
            injector.ProvideScoped<Orders>();                 // was AddScoped<Orders>(), and takes Db and IClock
        });
        builder.Services.Configure<DoHostOptions>(options =>
        {
            options.ValidateOnStart = true;
            options.UnwrapExceptions = true;
        });
        // end-snippet
        using var host = builder.Build();
        await host.StartAsync();
        using var scope = host.Services.CreateScope();

        Assert.Same(host.Services.GetRequiredService<IClock>(), scope.ServiceProvider.GetRequiredService<Orders>().Clock);
    }

    [Fact]
    public void TryAdd()
    {
        using var host = Build(services => services.AddSingleton<IClock, FakeClock>().AddDo(injector =>
        {
            // begin-snippet: migrating-try-add
            if (!injector.Has<IClock>())
            {
                injector.Provide<IClock, SystemClock>();
            }
            // end-snippet
        }));

        Assert.IsType<FakeClock>(host.Services.GetRequiredService<IClock>());
    }

    [Fact]
    public void Collections()
    {
        using var host = Build(services =>
        {
            // begin-snippet: migrating-collections
            services.AddSingleton<IRule, InStock>();
            services.AddDo(injector =>
            {
                injector.Provide<IRule, Paid>(Key<IRule>.Unique());
                injector.Provide<Checkout>(); // Checkout(IEnumerable<IRule> rules) gets InStock, then Paid
            });
            // end-snippet
        });

        Assert.Equal([new InStock(), new Paid()], host.Services.GetRequiredService<Checkout>().Rules);
    }

    [Fact]
    public async Task HostedServices()
    {
        using var host = Build(services => services.AddDo(injector =>
        {
            // begin-snippet: migrating-hosted
            injector.Provide<IHostedService, Cleaner>(Key<IHostedService>.Unique());

            injector.Provide<Indexer>(); // other services take this one too
            injector.Alias<IHostedService, Indexer>(Key<IHostedService>.Unique());
            // end-snippet
        }));

        await host.StartAsync();

        Assert.Equal([1, 1], host.Services.GetServices<IHostedService>().OfType<Worker>().Select(worker => worker.Starts));
        Assert.Equal(1, host.Services.GetRequiredService<Indexer>().Starts);
    }

    [Fact]
    public void TypedClient()
    {
        var address = new Uri("https://rates.invalid");
        using var host = Build(services =>
        {
            // begin-snippet: migrating-client
            services.AddDo(injector =>
            {
                injector.ProvideTransient<Signing>(); // a DelegatingHandler
                injector.ProvideScoped<Quote>();      // takes RatesClient
            });
            services.AddHttpClient<RatesClient>(client => client.BaseAddress = address).AddHttpMessageHandler<Signing>();
            // end-snippet
        });
        using var scope = host.Services.CreateScope();

        Assert.Equal(address, scope.ServiceProvider.GetRequiredService<Quote>().Rates.Client.BaseAddress);
    }

    [Fact]
    public void AnyKey_StaysWithTheHostAndAnswersDo()
    {
        using var host = Build(services => services.AddKeyedSingleton(KeyedService.AnyKey, (_, name) => new Db($"{name}")).AddDo(_ => { }));

        Assert.Equal("eu", host.Services.GetRequiredService<Injector>().Invoke<Db>("eu").Address);
    }

    [Fact]
    public void NullFromAHostFactory_CountsAsMissing()
    {
        using var host = Build(services => services.AddSingleton<IClock>(_ => null!).AddDo(_ => { }));

        Assert.False(host.Services.GetRequiredService<Injector>().TryInvoke<IClock>(out _));
    }

    [Fact]
    public void TestOverride()
    {
        using var host = Build(services =>
        {
            services.AddDo(injector =>
            {
                injector.Use("shop", shop => shop.Provide<Orders>());
                injector.Provide(_ => new Db("primary"));
                injector.Provide<IClock, SystemClock>();
            });
            // begin-snippet: migrating-tests
            services.RemoveAll<IClock>().AddSingleton<IClock, FakeClock>();               // as before
            services.ConfigureDo(injector => injector.Override(_ => new Db("memory")));   // or this
            // end-snippet
        });

        Assert.Equal("memory", host.Services.GetRequiredService<Orders>().Db.Address);
        Assert.IsType<FakeClock>(host.Services.GetRequiredService<Orders>().Clock);
    }

    [Fact]
    public void Package()
    {
        using var injector = new Injector();
        // begin-snippet: migrating-package
        static void AddStorage(Injector injector)
        {
            injector.ProvideValue("address", "primary");
            injector.Provide(i => new Db(i.Invoke<string>("address")));
        }

        AddStorage(injector);
        // end-snippet
        Assert.Equal("primary", injector.Invoke<Db>().Address);
    }

    private static IHost Build(Action<IServiceCollection> register)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        register(builder.Services);
        return builder.Build();
    }

    internal sealed record InStock : IRule;

    internal sealed record Paid : IRule;

    internal sealed record Checkout(IEnumerable<IRule> Rules);

    internal sealed record RatesClient(HttpClient Client);

    internal sealed record Quote(RatesClient Rates);

    internal sealed class Signing : DelegatingHandler;

    internal abstract class Worker : IHostedService
    {
        public int Starts { get; private set; }

        public Task StartAsync(CancellationToken cancellationToken) => Task.FromResult(++Starts);

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }

    internal sealed class Cleaner : Worker;

    internal sealed class Indexer : Worker;
}
