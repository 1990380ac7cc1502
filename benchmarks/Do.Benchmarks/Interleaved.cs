using System.Diagnostics;
using System.Reflection;

namespace Do.Benchmarks;

/// <summary>
/// Runs a job's contenders in turns of a few milliseconds, in one process. BenchmarkDotNet runs them one after another, so on a
/// machine whose speed drifts from second to second, its ratios mostly show the drift. Here every contender gets the same drift.
/// </summary>
internal static class Interleaved
{
    private static readonly TimeSpan _turn = TimeSpan.FromMilliseconds(2);

    /// <summary>Prints a row for each parameter and each benchmark whose name has one of the prefixes. The first row is the baseline.</summary>
    public static void Run(Type job, string[] prefixes, TimeSpan time)
    {
        var methods = job.GetMethods()
            .Where(method => method.IsDefined(typeof(BenchmarkAttribute)) && prefixes.Any(prefix => method.Name.StartsWith(prefix, StringComparison.Ordinal)))
            .OrderBy(method => method.MetadataToken)
            .ToList();
        if (methods.Count == 0)
        {
            throw new ArgumentException($"No benchmark of {job.Name} starts with {string.Join(" or ", prefixes)}.", nameof(prefixes));
        }

        var parameter = job.GetProperties().SingleOrDefault(property => property.IsDefined(typeof(ParamsAttribute)));
        var contenders = new List<Contender>();
        foreach (var value in parameter?.GetCustomAttribute<ParamsAttribute>()!.Values ?? [null])
        {
            var instance = Activator.CreateInstance(job)!;
            parameter?.SetValue(instance, value);
            job.GetMethods().SingleOrDefault(method => method.IsDefined(typeof(GlobalSetupAttribute)))?.Invoke(instance, null);
            contenders.AddRange(methods.Select(method => new Contender(
                $"{method.Name} {value}".Trim(), method.CreateDelegate<Func<object>>(instance), method.GetCustomAttribute<BenchmarkAttribute>()!.OperationsPerInvoke)));
        }

        // The first half warms up the JIT, and finds how many calls fill a turn.
        for (var half = 0; half < 2; half++)
        {
            contenders.ForEach(contender => contender.Times.Clear());
            for (var clock = Stopwatch.StartNew(); contenders[0].Times.Count == 0 || clock.Elapsed < time / 2;)
            {
                contenders.ForEach(contender => contender.TakeTurn());
            }
        }

        Console.WriteLine($"\n{job.Name}, {contenders[0].Times.Count} rounds\n\n| Contender | Median, ns | Times as fast as the first (quartiles) | Bytes |\n| --- | ---: | ---: | ---: |");
        foreach (var contender in contenders)
        {
            Console.WriteLine($"| {contender.Name} | {Ratios.Median(contender.Times):0.0} | {Ratios.Of(contenders[0].Times, contender.Times)} | {contender.MeasureBytes():0} |");
        }
    }

    private sealed class Contender(string name, Func<object> call, int operations)
    {
        private int _calls = 1;

        public string Name => name;

        public List<double> Times { get; } = [];

        // Counts every thread, since a contender may hand its work to another.
        public double MeasureBytes()
        {
            var before = GC.GetTotalAllocatedBytes(precise: true);
            for (var i = 0; i < _calls; i++)
            {
                call();
            }

            return (double)(GC.GetTotalAllocatedBytes(precise: true) - before) / _calls / operations;
        }

        // Compiled once and without a profile, so that no contender is inlined into the loop.
        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]
        public void TakeTurn()
        {
            var start = Stopwatch.GetTimestamp();
            for (var i = 0; i < _calls; i++)
            {
                call();
            }

            var elapsed = Stopwatch.GetElapsedTime(start);
            Times.Add(elapsed.TotalNanoseconds / _calls / operations);
            _calls *= elapsed < _turn / 2 ? 2 : 1;
        }
    }
}
