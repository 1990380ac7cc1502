using Autofac;

namespace Do.Benchmarks;

/// <summary>A built singleton, by type.</summary>
public class SingletonJob : Contenders
{
    // One call is too short to time.
    private const int Calls = 100;

    private volatile Settings? _field;

    [GlobalSetup]
    public void Check()
    {
        _field = Settings;
        Checks.Singleton(Microsoft, Do, HandWritten, Grace, PureDi, SimpleInjector, LightInject, Autofac);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Calls)]
    public Settings Microsoft()
    {
        Settings last = null!;
        for (var i = 0; i < Calls; i++)
        {
            GC.KeepAlive(last = (Settings)Provider.GetService(typeof(Settings))!);
        }

        return last;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public Settings Do()
    {
        Settings last = null!;
        for (var i = 0; i < Calls; i++)
        {
            GC.KeepAlive(last = Lambdas.Invoke<Settings>());
        }

        return last;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public Settings HandWritten()
    {
        Settings last = null!;
        for (var i = 0; i < Calls; i++)
        {
            GC.KeepAlive(last = _field!);
        }

        return last;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public Settings Grace()
    {
        Settings last = null!;
        for (var i = 0; i < Calls; i++)
        {
            GC.KeepAlive(last = (Settings)GraceContainer.Locate(typeof(Settings)));
        }

        return last;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public Settings PureDi()
    {
        Settings last = null!;
        for (var i = 0; i < Calls; i++)
        {
            GC.KeepAlive(last = Composition.Resolve<Settings>());
        }

        return last;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public Settings SimpleInjector()
    {
        Settings last = null!;
        for (var i = 0; i < Calls; i++)
        {
            GC.KeepAlive(last = SimpleContainer.GetInstance<Settings>());
        }

        return last;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public Settings LightInject()
    {
        Settings last = null!;
        for (var i = 0; i < Calls; i++)
        {
            GC.KeepAlive(last = (Settings)LightContainer.GetInstance(typeof(Settings)));
        }

        return last;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public Settings Autofac()
    {
        Settings last = null!;
        for (var i = 0; i < Calls; i++)
        {
            GC.KeepAlive(last = AutofacContainer.Resolve<Settings>());
        }

        return last;
    }
}
