using BenchmarkDotNet.Running;
using Do.Generators.Benchmarks;

var summary = BenchmarkRunner.Run<Generation>(args: args);
return summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success) ? 1 : 0;
