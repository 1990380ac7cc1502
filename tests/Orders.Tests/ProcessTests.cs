using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Http.Json;

namespace Orders.Tests;

public sealed class ProcessTests(ITestOutputHelper output) : IDisposable
{
    private const int Clients = 16;

    private readonly ScratchFolder _folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Sigterm_FlushesEveryAuditRowAndExitsWithZero()
    {
        var file = _folder["orders.db"];
        using var process = Start(file);
        using var client = await ConnectAsync(process);
        for (var i = 0; i < 3; i++)
        {
            await PlaceAsync(client, Token);
        }

        Assert.Empty(Sql.Run(file, "SELECT order_id FROM audit"));
        await process.SendSigtermAsync();

        Assert.Equal(0, (await process.ExitAsync()).Code);
        Assert.Equal([1, 2, 3], Sql.Run(file, "SELECT id FROM orders ORDER BY 1"));
        Assert.Equal([1, 2, 3], Sql.Run(file, "SELECT order_id FROM audit ORDER BY 1"));
    }

    /// <summary>DO_SIGTERM_ROUNDS sets how often it is repeated.</summary>
    [Fact]
    public async Task SigtermUnderLoad_LosesNoAcceptedOrderOrAuditRow()
    {
        var rounds = int.Parse(Environment.GetEnvironmentVariable("DO_SIGTERM_ROUNDS") ?? "2", CultureInfo.InvariantCulture);
        Assert.True(rounds > 0, "DO_SIGTERM_ROUNDS must be 1 or more.");
        for (var round = 1; round <= rounds; round++)
        {
            var file = _folder[$"orders-{round}.db"];
            var signalAfter = new Random(round).Next(50, 500);
            var accepted = await LoadAndSignalAsync(file, signalAfter);

            var stored = Sql.Run(file, "SELECT id FROM orders ORDER BY 1");
            var audited = Sql.Run(file, "SELECT order_id FROM audit ORDER BY 1");
            output.WriteLine($"Round {round}: signal after {signalAfter}, accepted {accepted.Count}, stored {stored.Count}, audited {audited.Count}");
            Assert.Distinct(accepted);
            Assert.Empty(accepted.Except(stored));
            Assert.Equal(stored, audited);
        }
    }

    [Fact]
    public async Task FileThatIsNoDatabase_EndsTheProcessWithTheSettingsNameAndIsLeftAlone()
    {
        var file = _folder["notes.txt"];
        await File.WriteAllTextAsync(file, "Not a database, and long enough for SQLite to notice.", Token);
        using var process = Start(file);

        var (code, text) = await process.ExitAsync();

        Assert.NotEqual(0, code);
        Assert.Contains("Check the setting Orders:Database", text);
        Assert.DoesNotContain("Now listening", text);
        Assert.StartsWith("Not a database", await File.ReadAllTextAsync(file, Token));
    }

    private static SampleProcess Start(string file) => new("Orders", "--urls", "http://127.0.0.1:0", "--Orders:Database", file);

    private static async Task<HttpClient> ConnectAsync(SampleProcess process) =>
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(await process.WaitForAsync(@"(?<=Now listening on: )http://127\.0\.0\.1:\d+")) };

    private static async Task<long> PlaceAsync(HttpClient client, CancellationToken token)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/orders") { Content = JsonContent.Create(new NewOrder("tea", 2)) };
        using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, token);
        Assert.Equal(HttpStatusCode.Created, response.StatusCode);
        return long.Parse($"{response.Headers.Location}".Split('/')[^1], CultureInfo.InvariantCulture);
    }

    // Every client posts until the server turns it away.
    private static async Task<List<long>> LoadAndSignalAsync(string file, int signalAfter)
    {
        using var process = Start(file);
        using var client = await ConnectAsync(process);
        using var watchdog = CancellationTokenSource.CreateLinkedTokenSource(Token);
        watchdog.CancelAfter(TimeSpan.FromSeconds(60));
        var accepted = new ConcurrentQueue<long>();
        var isBusy = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var load = Task.WhenAll(Enumerable.Range(0, Clients).Select(async _ =>
        {
            try
            {
                while (true)
                {
                    accepted.Enqueue(await PlaceAsync(client, watchdog.Token));
                    if (accepted.Count >= signalAfter)
                    {
                        isBusy.TrySetResult();
                    }
                }
            }
            catch (HttpRequestException) when (isBusy.Task.IsCompleted)
            {
            }
        }));

        await await Task.WhenAny(isBusy.Task, load);
        await process.SendSigtermAsync();
        await load;

        var (code, text) = await process.ExitAsync();
        Assert.True(code == 0 && !text.Contains("fail:"), $"Exit code {code}: {text}");
        return [.. accepted];
    }
}
