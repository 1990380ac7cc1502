using Autofac;

namespace Do.Benchmarks;

/// <summary>A built singleton, by type.</summary>
public class SingletonJob : Contenders
{
    [GlobalSetup]
    public void Check() => Checks.Singleton(Microsoft, Do, HandWritten, Grace, PureDi, SimpleInjector, LightInject, Autofac);

    [Benchmark(Baseline = true)]
    public Settings Microsoft() => (Settings)Provider.GetService(typeof(Settings))!;

    [Benchmark]
    public Settings Do() => Lambdas.Invoke<Settings>();

    [Benchmark]
    public Settings HandWritten() => Settings;

    [Benchmark]
    public Settings Grace() => (Settings)GraceContainer.Locate(typeof(Settings));

    [Benchmark]
    public Settings PureDi() => Composition.Resolve<Settings>();

    [Benchmark]
    public Settings SimpleInjector() => SimpleContainer.GetInstance<Settings>();

    [Benchmark]
    public Settings LightInject() => (Settings)LightContainer.GetInstance(typeof(Settings));

    [Benchmark]
    public Settings Autofac() => AutofacContainer.Resolve<Settings>();
}
