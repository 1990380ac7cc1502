namespace Do.Benchmarks;

/// <summary>Requests a second through Kestrel on loopback. One application runs with and without Do, and the two take turns.</summary>
internal static class Throughput
{
    private static readonly TimeSpan _turn = TimeSpan.FromMilliseconds(50);

    public static async Task RunAsync(TimeSpan time)
    {
        await using var withoutDo = await Site.StartAsync(HostSetup.WithoutDo);
        await using var withDo = await Site.StartAsync(HostSetup.WithDo);
        Row[] rows = [new("Four Do services", nameof(OrdersApi)), new("Twelve Do services", nameof(Fulfilment)), new("No Do service", nameof(Controller))];

        // The first half warms up the JIT and the thread pool.
        var rounds = Math.Max(1, (int)(time / _turn / rows.Length / 4));
        for (var round = -rounds; round < rounds; round++)
        {
            foreach (var row in rows)
            {
                var (without, with) = (await withoutDo.LoadAsync(row.Service, _turn), await withDo.LoadAsync(row.Service, _turn));
                if (round >= 0)
                {
                    row.WithoutDo.Add(without);
                    row.WithDo.Add(with);
                }
            }
        }

        Console.WriteLine($"\nKestrel, {Site.Connections} connections, {rounds} rounds\n");
        Console.WriteLine("| The endpoint takes | Without Do, requests/s | With Do | Times as fast (quartiles) |\n| --- | ---: | ---: | ---: |");
        foreach (var row in rows)
        {
            Console.WriteLine($"| {row.Name} | {Ratios.Median(row.WithoutDo):0} | {Ratios.Median(row.WithDo):0} | {Ratios.Of(row.WithDo, row.WithoutDo)} |");
        }
    }

    private sealed record Row(string Name, string Service)
    {
        public List<double> WithoutDo { get; } = [];

        public List<double> WithDo { get; } = [];
    }
}
