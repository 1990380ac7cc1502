using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Do.Benchmarks;
using Perfolizer.Horology;

// --interleaved <job>... [--only <prefix>,...] [<seconds for each job>]
if (args is ["--interleaved", .. var rest])
{
    var (names, time) = rest is [.. var first, var last] && int.TryParse(last, out var seconds) ? (first, seconds) : (rest, 16);
    var (jobs, only) = names is [.. var before, "--only", var prefixes] ? (before, prefixes.Split(',')) : (names, [""]);
    foreach (var type in Array.ConvertAll(jobs, name => Type.GetType($"Do.Benchmarks.{name}", throwOnError: true)!))
    {
        Interleaved.Run(type, only, TimeSpan.FromSeconds(time));
    }

    return jobs.Length > 0 ? 0 : 1;
}

// --kestrel [<seconds>]
if (args is ["--kestrel", .. var duration])
{
    await Throughput.RunAsync(TimeSpan.FromSeconds(duration is [var seconds] ? int.Parse(seconds, provider: null) : 30));
    return 0;
}

// --smoke runs each benchmark once, in this process, which is enough for the checks in their set-up.
var job = args.Contains("--smoke")
    ? Job.Dry.WithToolchain(InProcessEmitToolchain.Instance)
    : Job.Default.WithIterationTime(TimeInterval.FromMilliseconds(20)).WithWarmupCount(30).WithIterationCount(30).WithLaunchCount(3).WithEvaluateOverhead(false);

// On a shared machine noise only ever adds time, so the fastest iteration is shown too.
var config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).AddColumn(StatisticColumn.Min).WithBuildTimeout(TimeSpan.FromMinutes(10));
var summaries = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run([.. args.Where(arg => arg != "--smoke")], config).ToList();
return summaries.Count > 0 && summaries.TrueForAll(summary => !summary.HasCriticalValidationErrors && summary.Reports.All(report => report.Success)) ? 0 : 1;
