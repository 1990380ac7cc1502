namespace Do.Wiring.Tests;

public sealed class CallTests : IDisposable
{
    private readonly Injector _injector = new();
    private readonly Db _db = new();
    private readonly Db _replica = new();

    public CallTests()
    {
        _injector.ProvideValue(_db);
        _injector.ProvideValue("replica", _replica);
    }

    public void Dispose() => _injector.Dispose();

    [Fact]
    public void Lambda_GetsItsParametersAndReturnsItsOwnType()
    {
        var result = _injector.Call((Db db, [Named("replica")] Db replica, Mailer? mailer, int retries = 3) => new { db, replica, mailer, retries });

        Assert.Equal((_db, _replica, null, 3), (result.db, result.replica, result.mailer, result.retries));
    }

    [Fact]
    public async Task LambdaWithoutAResultOrAsync_IsCalled()
    {
        var seen = new List<object>();

        Assert.Null(_injector.Call((Db db) => seen.Add(db)));
        _injector.Call((Db db, Region? region = Region.West, params string[] rest) => seen.AddRange([db, region!, rest.Length]));
        await _injector.Call(async (Db db) =>
        {
            await Task.Yield();
            seen.Add(db);
        });

        Assert.Equal([_db, _db, Region.West, 0, _db], seen);
    }

    [Fact]
    public void MethodsAndDelegates_AreCalled()
    {
        static Db Local([Named("replica")] Db db) => db;
        Func<Db, Db> variable = db => db;
        Converter<Db, bool> custom = db => db == _db;

        Assert.Equal((_replica, 2), _injector.Call(Describe));
        Assert.Equal((_replica, 5), _injector.Call<(Db, int)>(Describe, 5));
        Assert.Same(_replica, _injector.Call<Db>(Local));
        Assert.Same(_db, _injector.Call(variable));
        Assert.True(_injector.Call<bool>(custom));
    }

    [Fact]
    public void Arguments_GoByTypeAndThenInOrder()
    {
        var own = new Db();

        var result = _injector.Call((object any, string first, Db db, long wide, string? second, Db service) => (any, first, db, wide, second, service), new Mailer(), own, "a", (string?)null, 7);

        Assert.IsType<Mailer>(result.any);
        Assert.Equal(("a", own, 7L, null, _db), (result.first, result.db, result.wide, result.second, result.service));
    }

    [Fact]
    public void LoneArray_IsOneArgument()
    {
        string[] names = ["a", "b"];

        Assert.Same(names, _injector.Create<Takes<IEnumerable<string>>>(names).Value);
    }

    [Fact]
    public void Create_BuildsAFreshObjectThatTheCallerOwns()
    {
        var (first, second) = (_injector.Create<Report>("May"), _injector.Create<Report>("June"));
        Assert.False(_injector.Has<Report>());
        _injector.Dispose();

        Assert.Equal((_db, "May", "June", false), (first.Db, first.Title, second.Title, first.IsDisposed));
    }

    [Fact]
    public void Fill_SetsMarkedMembersOnly()
    {
        var page = new Page();

        Assert.Same(page, _injector.Fill(page));
        Assert.Equal((_db, _replica, null), (page.Db, page.Replica, page.Unmarked));
    }

    [Fact]
    public void Fill_WithAMissingService_ChangesNothing()
    {
        var page = new MailPage();

        Assert.Throws<ServiceNotFoundException>(() => _injector.Fill(page));
        Assert.Null(page.Db);
    }

    [Fact]
    public void NullTarget_IsRefused()
    {
        Assert.Throws<ArgumentNullException>("target", () => _injector.Fill<Page>(null!));
        Assert.Throws<ArgumentNullException>("method", () => _injector.Call((Func<Db, int>)null!));
    }

    private static (Db, int) Describe([Named("replica")] Db db, int copies = 2) => (db, copies);

    internal sealed record Report(Db Db, string Title) : IDisposable
    {
        public bool IsDisposed { get; private set; }

        public void Dispose() => IsDisposed = true;
    }

    internal class Page
    {
        [Inject, Named("replica")]
        internal Db? Replica = null;

        [Inject]
        public virtual Db? Db { get; set; }

        public Db? Unmarked { get; set; }
    }

    internal sealed class MailPage : Page
    {
        public override Db? Db { get; set; }

        [Inject]
        public Mailer Mailer { get; set; } = null!;
    }
}
