using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Do.Hosting.Tests;

public sealed class EntityFrameworkTests : IDisposable
{
    // The database lives in memory for as long as this is open.
    private readonly SqliteConnection _connection = new("Data Source=:memory:");

    public EntityFrameworkTests()
    {
        _connection.Open();
        using var db = Open();
        db.Database.EnsureCreated();
    }

    internal interface IStore
    {
        void Save(Row row);
    }

    public void Dispose() => _connection.Dispose();

    [Fact]
    public void InterceptorsInBothContainers_AllRunInOrder()
    {
        using var host = BuildFrom(services => AddDb(services)
            .AddDo(injector =>
            {
                injector.ProvidePlaceholder<User>();
                injector.ProvideScoped<ISaveChangesInterceptor, UserStamp>(Key<ISaveChangesInterceptor>.Unique());
            })
            .AddScoped<ISaveChangesInterceptor>(_ => new Stamp("host"))
            .AddDo(injector => injector.Provide<ISaveChangesInterceptor>(Key<ISaveChangesInterceptor>.Unique(), _ => new Stamp("do"))));

        foreach (var name in new[] { "ann", "bob", "cy" })
        {
            using var scope = host.Services.CreateScope();
            scope.Get<Injector>().ProvideValue(new User(name));
            scope.Get<ShopDb>().Save(new());
        }

        Assert.Equal(["ann;host;do;", "bob;host;do;", "cy;host;do;"], SavedAudits());
    }

    [Fact]
    public async Task UnitThatSavesWhenDisposed_StillHasItsContext()
    {
        using var host = BuildFrom(services => AddDb(services).AddDo(injector =>
        {
            injector.Alias<IStore, ShopDb>();
            injector.ProvideScoped<Unit>();
        }));

        for (var request = 0; request < 3; request++)
        {
            await using var scope = host.Services.CreateAsyncScope();
            Assert.Same(scope.ServiceProvider.Get<Unit>().Store, scope.ServiceProvider.Get<IStore>());

            // A context takes its own services on first use, which no container allows once the scope is closing.
            Assert.Equal(request, await scope.ServiceProvider.Get<ShopDb>().Rows.CountAsync(Token));
        }

        Assert.Equal(["unit", "unit", "unit"], SavedAudits());
    }

    [Fact]
    public async Task DatabaseSeededThroughAnEarlyProvider_LetsTheHostStart()
    {
        using var host = BuildFrom(services =>
        {
            AddDb(services).AddDo(injector => injector.Provide<ISaveChangesInterceptor>(_ => new Stamp("do")));
            using var early = services.BuildServiceProvider();
            using var seeding = early.CreateScope();
            seeding.Get<ShopDb>().Save(new() { Audit = "seed;" });
        });

        await host.StartAsync(Token);
        using (var scope = host.Services.CreateScope())
        {
            scope.Get<ShopDb>().Save(new());
        }

        await host.StopAsync(Token);
        Assert.Equal(["seed;do;", "do;"], SavedAudits());
    }

    private IServiceCollection AddDb(IServiceCollection services) => services.AddDbContext<ShopDb>(
        (provider, options) => options.UseSqlite(_connection).AddInterceptors(provider.GetServices<ISaveChangesInterceptor>()));

    private ShopDb Open() => new(new DbContextOptionsBuilder<ShopDb>().UseSqlite(_connection).Options);

    private List<string> SavedAudits()
    {
        using var db = Open();
        return [.. db.Rows.OrderBy(row => row.Id).Select(row => row.Audit)];
    }

    internal sealed record User(string Name);

    internal sealed class Row
    {
        public int Id { get; set; }

        public string Audit { get; set; } = "";
    }

    internal sealed class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options), IStore
    {
        public DbSet<Row> Rows => Set<Row>();

        public void Save(Row row)
        {
            Add(row);
            SaveChanges();
        }
    }

    internal class Stamp(string text) : SaveChangesInterceptor
    {
        public override InterceptionResult<int> SavingChanges(DbContextEventData eventData, InterceptionResult<int> result)
        {
            eventData.Context!.ChangeTracker.Entries<Row>().Single().Entity.Audit += $"{text};";
            return result;
        }
    }

    internal sealed class UserStamp(User user) : Stamp(user.Name);

    internal sealed record Unit(IStore Store) : IDisposable
    {
        public void Dispose() => Store.Save(new() { Audit = "unit" });
    }
}
