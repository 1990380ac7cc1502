using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using Do;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.AspNetCore.TestHost;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace Orders.Tests;

public sealed class ApiTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly WebApplicationFactory<Program> _root = new();
    private readonly WebApplicationFactory<Program> _factory;

    public ApiTests() => _factory = _root.WithWebHostBuilder(web => web
        .UseSetting("Orders:Database", File)
        .ConfigureServices(services => services.AddLogging(logging => logging.ClearProviders())));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private string File => _folder["new folder/orders;1.db"];

    public void Dispose()
    {
        _root.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData("tea")]
    [InlineData("thé'); DROP TABLE orders; -- <b>")]
    public async Task PostedOrder_IsAtItsLocation(string item)
    {
        var client = _factory.CreateClient();

        var response = await client.PostAsJsonAsync("/orders", new { item, quantity = 2 }, Token);
        var order = await client.GetFromJsonAsync<JsonObject>(response.Headers.Location, Token);

        Assert.Equal((HttpStatusCode.Created, "/orders/1"), (response.StatusCode, $"{response.Headers.Location}"));
        Assert.Equal((1, item, 2), ((int)order!["id"]!, (string)order["item"]!, (int)order["quantity"]!));
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync("/orders/2", Token)).StatusCode);
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("[]")]
    [InlineData("{")]
    [InlineData("{}")]
    [InlineData("""{"item":" ","quantity":2}""")]
    [InlineData("""{"item":7,"quantity":2}""")]
    [InlineData("""{"item":"tea","quantity":0}""")]
    [InlineData("""{"item":"tea","quantity":1.5}""")]
    [InlineData("""{"item":"tea","quantity":99999999999}""")]
    public async Task BadBody_Gets400AndStoresNothing(string body)
    {
        var response = await _factory.CreateClient().PostAsync("/orders", new StringContent(body, Encoding.UTF8, "application/json"), Token);

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Empty(Sql.Run(File, "SELECT id FROM orders"));
    }

    [Fact]
    public async Task OverriddenClock_DatesTheOrder()
    {
        // begin-snippet: hosting-test
        var clock = new FakeTimeProvider(new DateTimeOffset(2030, 1, 2, 3, 4, 5, TimeSpan.Zero));
        var client = _factory
            .WithWebHostBuilder(web => web.ConfigureTestServices(services =>
                services.ConfigureDo(injector => injector.OverrideValue<TimeProvider>(clock))))
            .CreateClient();
        // end-snippet

        var response = await client.PostAsJsonAsync("/orders", new NewOrder("tea", 2), Token);

        Assert.Equal(clock.Start, (await client.GetFromJsonAsync<Order>(response.Headers.Location, Token))!.PlacedAt);
    }

    [Fact]
    public async Task OverriddenDatabase_IsUsedByBothContainersAndTheRealOneIsNeverOpened()
    {
        var factory = _factory.WithWebHostBuilder(web => web.ConfigureTestServices(services =>
            services.ConfigureDo(injector => injector.Override((_, token) => Database.OpenAsync(_folder["fake.db"], token)))));

        await factory.CreateClient().PostAsJsonAsync("/orders", new NewOrder("tea", 2), Token);

        Assert.Equal([1], Sql.Run(_folder["fake.db"], "SELECT id FROM orders"));
        Assert.Same(factory.Services.GetRequiredService<Database>(), factory.Services.GetRequiredService<Injector>().Invoke<Database>());
        Assert.False(Path.Exists(File));
    }

    [Fact]
    public async Task AuditRows_AreWrittenInBatchesAndTheRestAtShutdown()
    {
        var client = _factory.CreateClient();
        await PlaceAsync(client, AuditWriter.BatchSize + 3);
        Assert.Equal([AuditWriter.BatchSize], Sql.Run(File, "SELECT count(*) FROM audit"));

        await _factory.DisposeAsync();

        Assert.Equal([AuditWriter.BatchSize + 3], Sql.Run(File, "SELECT count(*) FROM audit"));
    }

    [Fact]
    public async Task FailedAuditBatch_FailsNoOrderAndIsWrittenLater()
    {
        var client = _factory.CreateClient();
        Sql.Run(File, "ALTER TABLE audit RENAME TO away");
        await PlaceAsync(client, AuditWriter.BatchSize);
        Sql.Run(File, "ALTER TABLE away RENAME TO audit");

        await _factory.DisposeAsync();

        Assert.Equal(Sql.Run(File, "SELECT id FROM orders ORDER BY 1"), Sql.Run(File, "SELECT order_id FROM audit ORDER BY 1"));
    }

    [Fact]
    public async Task Registrations_AreValidGivenWhatTheHostProvides()
    {
        // begin-snippet: hosting-validate
        var report = await _factory.Services.GetRequiredService<Injector>().ValidateAsync(runProviders: false, Token);
        // end-snippet

        Assert.Empty(report.Problems);
    }

    [Theory]
    [InlineData("Development", HttpStatusCode.OK)]
    [InlineData("Production", HttpStatusCode.NotFound)]
    public async Task Inspector_IsServedOnlyInDevelopment(string environment, HttpStatusCode code)
    {
        var client = _factory.WithWebHostBuilder(web => web.UseSetting("environment", environment)).CreateClient();

        Assert.Equal(code, (await client.GetAsync("/_do", Token)).StatusCode);
    }

    [Fact]
    public async Task Readiness_FollowsTheDatabase()
    {
        var client = _factory.CreateClient();
        Assert.Equal("Healthy", (string)(await client.GetFromJsonAsync<JsonObject>("/health/ready", Token))!["services"]!["Database"]!["status"]!);

        Sql.Run(File, "DROP TABLE orders");

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await client.GetAsync("/health/ready", Token)).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await client.GetAsync("/health/live", Token)).StatusCode);
    }

    private static async Task PlaceAsync(HttpClient client, int count)
    {
        for (var i = 0; i < count; i++)
        {
            Assert.Equal(HttpStatusCode.Created, (await client.PostAsJsonAsync("/orders", new NewOrder("tea", 1), Token)).StatusCode);
        }
    }
}
