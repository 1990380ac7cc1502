namespace Do.Docs.Tests;

public class ServiceExamples
{
    [Fact]
    public void Provide()
    {
        // begin-snippet: services-provide
        using var injector = new Injector();
        injector.ProvideValue<IClock>(new SystemClock());
        injector.Provide(_ => new Db("primary"));
        injector.Provide(i => new Orders(i.Invoke<Db>(), i.Invoke<IClock>()));

        var orders = injector.Invoke<Orders>();
        // end-snippet
        Assert.Same(injector.Invoke<Db>(), orders.Db);
    }

    [Fact]
    public void Names()
    {
        using var injector = new Injector();
        // begin-snippet: services-names
        var europe = Key<Db>.Named(Region.Europe);
        injector.Provide("replica", _ => new Db("replica"));
        injector.Provide(europe, _ => new Db("eu"));

        var replica = injector.Invoke<Db>("replica");
        var nearby = injector.Invoke(europe);
        // end-snippet
        Assert.Equal(("replica", "eu"), (replica.Address, nearby.Address));
    }

    [Fact]
    public async Task Async()
    {
        using var injector = new Injector();
        injector.Provide<IClock, SystemClock>();
        // begin-snippet: services-async
        injector.Provide((_, token) => Db.OpenAsync("primary", token));
        injector.Provide(i => new Orders(i.Invoke<Db>(), i.Invoke<IClock>()));

        var orders = await injector.InvokeAsync<Orders>();
        // end-snippet
        Assert.True(orders.Db.IsOpen);
    }

    [Fact]
    public void AliasAndDecorator()
    {
        using var injector = new Injector();
        // begin-snippet: services-alias
        injector.Provide<SmtpMailer>();
        injector.Alias<IMailer, SmtpMailer>();
        injector.Decorate<IMailer>((_, inner) => new RetryingMailer(inner));
        // end-snippet
        Assert.Equal(new RetryingMailer(injector.Invoke<SmtpMailer>()), injector.Invoke<IMailer>());
    }

    [Fact]
    public void Collections()
    {
        using var injector = new Injector();
        // begin-snippet: services-all
        injector.Provide(Key<Db>.Unique(), _ => new Db("a")).Tag("shard");
        injector.Provide(Key<Db>.Unique(), _ => new Db("b")).Tag("shard");

        var shards = injector.InvokeAll<Db>("shard");
        // end-snippet
        Assert.Equal(["a", "b"], shards.Select(shard => shard.Address));
    }

    [Fact]
    public void Factory()
    {
        using var injector = App.Create();
        // begin-snippet: services-factory
        injector.Provide<Func<int, Report>>(i =>
        {
            var db = i.Invoke<Db>();
            return year => new Report(db, year);
        });

        var report = injector.Invoke<Func<int, Report>>()(2026);
        // end-snippet
        Assert.Equal(new Report(injector.Invoke<Db>(), 2026), report);
    }

    [Fact]
    public void Scopes()
    {
        using var injector = new Injector();
        // begin-snippet: lifetimes-scope
        injector.ProvidePlaceholder<User>();
        injector.ProvideScoped<Cart>();

        using var scope = injector.CreateScope("request");
        scope.ProvideValue(new User("guest"));
        var cart = scope.Invoke<Cart>();
        // end-snippet
        Assert.Equal("guest", cart.User.Name);
    }

    [Fact]
    public void Error()
    {
        using var injector = new Injector();
        injector.Provide("primary", _ => new Db("primary"));
        injector.Provide("replica", _ => new Db("replica"));
        injector.Provide(i => new Report(i.Invoke<Db>("replca"), 2026));

        Assert.Equal(
            """
            No service is registered for Db named "replca".
              Path: Report -> Db "replca"
              Db is registered under: "primary", "replica".
              Register it with Provide or ProvideValue before it is invoked.
            """,
            Assert.Throws<ServiceNotFoundException>(injector.Invoke<Report>).Message,
            ignoreLineEndingDifferences: true);
    }
}
