using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>A started host opens a scope, asks it for each of some services, and closes it. The first of them takes all the others.</summary>
public abstract class HostJob(params Type[] asked)
{
    private readonly IServiceScopeFactory _withoutDo = HostSetup.Start(HostSetup.WithoutDo);
    private readonly IServiceScopeFactory _withDo = HostSetup.Start(HostSetup.WithDo);

    [GlobalSetup]
    public void Check() => Checks.Same(Microsoft, Do);

    [Benchmark(Baseline = true)]
    public object Microsoft() => Request(_withoutDo);

    [Benchmark]
    public object Do() => Request(_withDo);

    // From the bottom up, so that the host's own call builds each service.
    private object Request(IServiceScopeFactory scopes)
    {
        using var scope = scopes.CreateScope();
        object last = null!;
        for (var i = asked.Length - 1; i >= 0; i--)
        {
            last = scope.ServiceProvider.GetService(asked[i])!;
        }

        return last;
    }
}

/// <summary>The top of four Do services, one disposable, that take loggers, options and the host's scoped context.</summary>
public class HostFourJob() : HostJob(typeof(OrdersApi));

/// <summary>Each of those four.</summary>
public class HostFourEachJob() : HostJob(HostSetup.Shop);

/// <summary>The top of twelve scoped Do services that take loggers.</summary>
public class HostTwelveJob() : HostJob(typeof(Fulfilment));

/// <summary>Each of those twelve.</summary>
public class HostTwelveEachJob() : HostJob(HostSetup.Stages);

/// <summary>Only the host's own services, which shows what <c>AddDo</c> costs a request that has no use for it.</summary>
public class HostUnusedJob() : HostJob(typeof(Controller));
