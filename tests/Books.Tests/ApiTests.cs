using System.Linq.Expressions;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Do;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.AspNetCore.TestHost;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Books.Tests;

public sealed class ApiTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly WebApplicationFactory<Program> _root = new();
    private readonly WebApplicationFactory<Program> _factory;

    public ApiTests() => _factory = _root.WithWebHostBuilder(web => web
        .UseSetting("Books:Database", _folder["books.db"])
        .ConfigureServices(services => services.AddLogging(logging => logging.ClearProviders())));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        _root.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task BookAndItsReviews_AreStored()
    {
        var client = _factory.CreateClient();

        var added = await client.PostAsJsonAsync("/books", new { title = "Emma" }, Token);
        await client.PostAsync($"{added.Headers.Location}/reviews?stars=5", null, Token);
        await client.PostAsync($"{added.Headers.Location}/reviews?stars=4", null, Token);
        var book = await client.GetFromJsonAsync<JsonObject>(added.Headers.Location, Token);

        Assert.Equal(("Emma", 4.5), ((string)book!["title"]!, (double)book["stars"]!));
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync("/books/2", Token)).StatusCode);
    }

    [Fact]
    public async Task RequestThatBreaksRules_IsRefusedByEachInOrder()
    {
        var response = await _factory.CreateClient().PostAsync("/books/1/reviews?stars=9", null, Token);

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Equal("There is no such book. Give 1 to 5 stars.", (string)(await response.Content.ReadFromJsonAsync<JsonObject>(Token))!["title"]!);
    }

    [Fact]
    public async Task Readiness_FollowsTheDatabase()
    {
        var client = _factory.CreateClient();
        Assert.Equal(HttpStatusCode.OK, (await client.GetAsync("/health/ready", Token)).StatusCode);

        File.Delete(_folder["books.db"]);

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await client.GetAsync("/health/ready", Token)).StatusCode);
    }

    [Fact]
    public async Task OverrideOfOneClosedType_ReachesControllersAndRules()
    {
        var client = _factory
            .WithWebHostBuilder(web => web.ConfigureTestServices(services => services.ConfigureDo(injector => injector.OverrideValue<IRepository<Book>>(new Shelf()))))
            .CreateClient();

        await client.PostAsync("/books/7/reviews?stars=3", null, Token);
        var book = await client.GetFromJsonAsync<JsonObject>("/books/7", Token);

        Assert.Equal(("Fake", 3.0), ((string)book!["title"]!, (double)book["stars"]!));
    }

    [Fact]
    public async Task Wiring_IsValidWithoutRunningIt()
    {
        var report = await _factory.Services.GetRequiredService<Injector>().ValidateAsync(runProviders: false, Token);

        Assert.Empty(report.Problems);
        Assert.Empty(report.Unchecked);
    }

    private sealed class Shelf : IRepository<Book>
    {
        private readonly List<Book> _books = [new("Fake") { Id = 7 }];

        public Task<List<Book>> FindAsync(Expression<Func<Book, bool>> filter, CancellationToken token) => Task.FromResult(_books.Where(filter.Compile()).ToList());

        public Task<Book> AddAsync(Book entity, CancellationToken token)
        {
            _books.Add(entity);
            return Task.FromResult(entity);
        }
    }
}
