namespace Do.Wiring.Tests;

public sealed class GeneratorExamples
{
    [Fact]
    public void Wiring_BuildsTheGraph()
    {
        // begin-snippet: generator-wiring
        using var injector = new Injector();
        injector.Provide<Db>();
        injector.Provide<Db>("replica");
        injector.Provide<IRepo, SqlRepo>();
        injector.ProvideTransient<Search>();

        var search = injector.Invoke<Search>();
        // end-snippet

        Assert.Same(injector.Invoke<Db>("replica"), search.Db);
        Assert.Equal(20, search.PageSize);
    }

    [Fact]
    public void CallCreateAndFill_SupplyServices()
    {
        using var injector = new Injector();
        injector.Provide<Db>();
        injector.Provide<Db>("replica");
        injector.Provide<IRepo, SqlRepo>();

        // begin-snippet: generator-call
        var api = injector.Call((IRepo repo) => new Api(repo));
        var search = injector.Create<Search>(50); // 50 goes to PageSize
        var page = injector.Fill(new Page());     // sets its [Inject] members
        // end-snippet

        Assert.Same(api.Repo, page.Repo);
        Assert.Equal(50, search.PageSize);
    }

    [Fact]
    public async Task Composition_IsValid()
    {
        using var injector = new Injector();
        Compose(injector);

        var report = await injector.ValidateAsync(runProviders: false, Token);

        Assert.Equal((true, 0), (report.IsValid, report.Unchecked.Count));
    }

    [Fact]
    public void Decorator_WrapsTheService()
    {
        using var injector = new Injector();
        injector.Provide<Db>();
        injector.Provide<Mailer>();

        // begin-snippet: generator-decorator
        injector.Provide<IRepo, SqlRepo>();
        injector.Decorate<IRepo, NotifyingRepo>(); // NotifyingRepo(IRepo inner, Mailer mailer)
        // end-snippet

        Assert.IsType<SqlRepo>(Assert.IsType<NotifyingRepo>(injector.Invoke<IRepo>()).Inner);
    }

    // begin-snippet: generator-composition
    [Composition]
    private static void Compose(Injector injector)
    {
        injector.Provide(_ => new Db());
        injector.ProvideTransient<IRepo, SqlRepo>();
        injector.ProvideTransient<Api>();
    }
    // end-snippet

    // begin-snippet: generator-class
    internal sealed record Search(IRepo Repo, [Named("replica")] Db Db, Mailer? Mailer, int PageSize = 20);
    // end-snippet

    internal sealed record NotifyingRepo(IRepo Inner, Mailer Mailer) : IRepo;

    internal sealed class Page
    {
        [Inject]
        public IRepo? Repo { get; set; }
    }
}
