using System.Diagnostics;
using Do.Hosting.Tests;

namespace Do.AspNetCore.Tests;

/// <summary>
/// Sends bursts to a real process on loopback: a cold one, warm ones, and a last one that is in flight at SIGTERM.
/// <c>DO_BURST</c> sets the requests in each, and <c>DO_WARM_BURSTS</c> how many are warm. Times are printed and decide nothing.
/// </summary>
[Collection(typeof(LoadTests))]
[CollectionDefinition(DisableParallelization = true)]
public sealed class LoadTests(ITestOutputHelper output)
{
    private readonly int _size = Setting("DO_BURST", 20);
    private int _sent;

    [Theory]
    [InlineData("plain")]
    [InlineData("awaited")]
    [InlineData("parameter")]
    [InlineData("microsoft", Explicit = true)]
    public async Task BurstsWithProbesAndThenSigterm_AreAllAnsweredAndSaved(string route)
    {
        using var folder = new ScratchFolder();
        using var process = new SampleProcess("LoadedHost", "--urls", "http://127.0.0.1:0", "--Journal", folder["journal"]);
        var address = await process.WaitForAsync(@"(?<=Now listening on: )http://127\.0\.0\.1:\d+");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(address), Timeout = Watchdog };

        for (var round = 0; round <= Setting("DO_WARM_BURSTS", 2); round++)
        {
            var burst = BurstAsync(client, route, "");
            var probes = await Task.WhenAll(ProbeAsync(client, "/health/live", burst), ProbeAsync(client, "/health/ready", burst));
            output.WriteLine($"{(round == 0 ? "Cold" : "Warm")}: {await burst} ms. The slowest of {probes.Sum(times => times.Count)} probes: {probes.Max(times => times.Max())} ms.");
        }

        var last = BurstAsync(client, route, "?held");
        await process.WaitForAsync($@"Holding {_size}\.");
        await process.SendSigtermAsync();
        await last;

        var (code, text) = await process.ExitAsync();
        var saved = await File.ReadAllLinesAsync(folder["journal"], Token);
        output.WriteLine($"Answered {_sent}, of which {_size} after the signal. Saved {saved.Length}. Exit code {code}.");
        Assert.True(code == 0 && !text.Contains("fail:") && !text.Contains("warn: Do"), $"Exit code {code}: {text}");
        Assert.Equal(Enumerable.Range(1, _sent), saved.Select(line => int.Parse(line, provider: null)).Order());
    }

    private static async Task<List<long>> ProbeAsync(HttpClient client, string path, Task burst)
    {
        List<long> times = [];
        do
        {
            var watch = Stopwatch.StartNew();
            await client.GetStringAsync(path, Token);
            times.Add(watch.ElapsedMilliseconds);
        }
        while (!burst.IsCompleted);

        return times;
    }

    private async Task<long> BurstAsync(HttpClient client, string route, string query)
    {
        var watch = Stopwatch.StartNew();
        var orders = Enumerable.Range(_sent + 1, _size);
        _sent += _size;
        await Task.WhenAll(orders.Select(async order =>
        {
            using var response = await client.PostAsync($"/{route}/{order}{query}", null, Token);
            Assert.Equal($"{order}", await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync(Token));
        }));
        return watch.ElapsedMilliseconds;
    }
}
