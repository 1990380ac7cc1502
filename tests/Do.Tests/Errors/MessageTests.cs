namespace Do.Tests;

public class MessageTests
{
    [Fact]
    public void MissingName_GivesThePathAndTheOtherNames()
    {
        var injector = new Injector();
        injector.Provide("primary", _ => new Db());
        injector.Provide("replica", _ => new Db());
        injector.Provide(i => new Repo(i.Invoke<Db>("replca")));
        injector.Provide(i => new Api(i.Invoke<Repo>()));

        Assert.Equal(
            """
            No service is registered for Db named "replca".
              Path: Api -> Repo -> Db "replca"
              Db is registered under: "primary", "replica".
              Register it with Provide or ProvideValue before it is invoked.
            """,
            Assert.Throws<ServiceNotFoundException>(injector.Invoke<Api>).Message,
            ignoreLineEndingDifferences: true);
    }

    [Fact]
    public void MissingName_AmongMany_ListsAFewNearOnes()
    {
        var injector = new Injector();
        for (var i = 0; i < 1000; i++)
        {
            injector.Provide(i == 700 ? "replica" : $"shard{i}", _ => new Db());
        }

        var message = Assert.Throws<ServiceNotFoundException>(() => injector.Invoke<Db>("replca")).Message;

        Assert.Contains("under: \"replica\"", message);
        Assert.Contains("and 995 more", message);
    }

    [Fact]
    public void MissingType_NamesANamesake()
    {
        var injector = new Injector();
        injector.Provide(_ => new KeyTests.Left.Twin());

        var message = Assert.Throws<ServiceNotFoundException>(injector.Invoke<KeyTests.Right.Twin>).Message;

        Assert.Contains("for Do.Tests.KeyTests.Right.Twin", message);
        Assert.Contains("registered: Do.Tests.KeyTests.Left.Twin", message);
    }

    [Fact]
    public void MissingInterface_NamesWhatImplementsIt()
    {
        var injector = new Injector();
        injector.Provide(_ => new Clock());

        Assert.Contains("Clock. Add an Alias", Assert.Throws<ServiceNotFoundException>(injector.Invoke<IClock>).Message);
    }

    [Fact]
    public void MissingType_WhoseTaskIsRegistered_ShowsTheAsyncForm()
    {
        var injector = new Injector();
        injector.ProvideValue(Task.FromResult(new Db()));

        Assert.Contains("Task<Db> is registered", Assert.Throws<ServiceNotFoundException>(injector.Invoke<Db>).Message);
    }

    [Fact]
    public void ErrorThroughAKeptInjector_StartsAtItsKeeper()
    {
        var injector = new Injector();
        injector.Provide(i => new Box(i.Defer<Db>()));
        var lazy = (Lazy<Db>)injector.Invoke<Box>().Items[0];

        Assert.Equal(["Box", "Db"], Assert.Throws<ServiceNotFoundException>(() => lazy.Value).Path);
    }

    [Fact]
    public void Duplicate_NamesBothPlaces_AndKeepsTheFirst()
    {
        var first = new Db();
        var injector = new Injector();
        injector.ProvideValue(first);
        var (line, message) = (Line(), Assert.Throws<DuplicateServiceException>(() => injector.Provide(_ => new Db())).Message);

        Assert.Contains($"MessageTests.cs:{line - 1}", message);
        Assert.Contains($"MessageTests.cs:{line}", message);
        Assert.Same(first, injector.Invoke<Db>());
    }

    [Fact]
    public void BadArguments_AreRefused_AndLeaveTheKeyFree()
    {
        var injector = new Injector();

        Assert.Throws<ArgumentNullException>(() => injector.ProvideValue<Db>(null!));
        Assert.Throws<ArgumentNullException>(() => injector.Provide((Func<Injector, Db>)null!));
        Assert.Throws<ArgumentNullException>(() => injector.Invoke<Db>((string)null!));
        Assert.Throws<ArgumentNullException>(() => Key<Db>.Named<string>(null!));
        Assert.Throws<ArgumentException>(() => injector.Provide(_ => new Db()).Tag(""));
        Assert.Throws<InjectorException>(() => injector.ProvideScoped(_ => new Clock()).Eager());
        Assert.Throws<InjectorException>(() => injector.Provide(_ => new Box()).Private());
        Assert.NotNull(injector.Invoke<Db>());
    }

    [Fact]
    public void BadOptions_AreRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new InjectorOptions { ShutdownTimeout = TimeSpan.Zero });
        Assert.Throws<ArgumentOutOfRangeException>(() => new InjectorOptions { HealthCheckTimeout = TimeSpan.MaxValue });
        Assert.Throws<ArgumentOutOfRangeException>(() => new InjectorOptions { HealthCheckParallelism = 0 });
        Assert.Throws<ArgumentNullException>(() => new InjectorOptions { TimeProvider = null! });
    }

    private static int Line([System.Runtime.CompilerServices.CallerLineNumber] int line = 0) => line;

    [Fact]
    public void MissingName_ThatAnotherTypeHas_NamesThatKey()
    {
        var injector = new Injector();
        injector.ProvideValue("port", 8080);
        injector.ProvideValue("retries", 3);

        var message = Assert.Throws<ServiceNotFoundException>(() => injector.Invoke<string>("port")).Message;

        Assert.Contains("That name is registered for another type: int \"port\".", message);
    }
}
