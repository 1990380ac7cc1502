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

    /// <summary>Prints a table of the job, with a row for each benchmark and parameter. The first row is the baseline.</summary>
    public static void Run(Type job, TimeSpan time)
    {
        var parameter = job.GetProperties().SingleOrDefault(property => property.IsDefined(typeof(ParamsAttribute)));
        var contenders = new List<Contender>();
        foreach (var value in parameter?.GetCustomAttribute<ParamsAttribute>()!.Values ?? [null])
        {
            var instance = Activator.CreateInstance(job)!;
            parameter?.SetValue(instance, value);
            job.GetMethods().SingleOrDefault(method => method.IsDefined(typeof(GlobalSetupAttribute)))?.Invoke(instance, null);
            contenders.AddRange(job.GetMethods().Where(method => method.IsDefined(typeof(BenchmarkAttribute))).Select(method => new Contender(
                $"{method.Name} {value}", method.CreateDelegate<Func<object>>(instance), method.GetCustomAttribute<BenchmarkAttribute>()!.OperationsPerInvoke)));
        }

        // The first half warms up the JIT, and finds how many calls fill a turn.
        for (var half = 0; half < 2; half++)
        {
            contenders.ForEach(contender => contender.Times.Clear());
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < time / 2;)
            {
                contenders.ForEach(contender => contender.TakeTurn());
            }
        }

        Console.WriteLine($"\n{job.Name}, {contenders[0].Times.Count} rounds\n\n| Contender | Median, ns | Times as fast as the first (quartiles) |\n| --- | ---: | ---: |");
        foreach (var contender in contenders)
        {
            var times = contender.Times.Order().ToList();
            var ratios = contenders[0].Times.Zip(contender.Times, (first, own) => first / own).Order().ToList();
            Console.WriteLine($"| {contender.Name} | {times[times.Count / 2]:0.0} | {ratios[ratios.Count / 2]:G3} ({ratios[ratios.Count / 4]:G3} to {ratios[ratios.Count * 3 / 4]:G3}) |");
        }
    }

    private sealed class Contender(string name, Func<object> call, int operations)
    {
        private int _calls = 1;

        public string Name => name;

        public List<double> Times { get; } = [];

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
