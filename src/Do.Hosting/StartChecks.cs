using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Do;

/// <summary>Finds what is wrong with a host's set-up before anything is built.</summary>
internal static class StartChecks
{
    public static async Task RunAsync(HostBridge bridge, IServiceProvider services, HostOptions host)
    {
        var options = services.GetRequiredService<IOptions<DoHostOptions>>().Value;
        if (options.DrainDelay > TimeSpan.Zero && host.ShutdownTimeout != Timeout.InfiniteTimeSpan && options.DrainDelay >= host.ShutdownTimeout)
        {
            throw new InjectorException(new ErrorText([])
                .Cause($"{nameof(DoHostOptions)}.{nameof(options.DrainDelay)} is {options.DrainDelay}, which leaves requests no time to end within "
                    + $"{nameof(HostOptions)}.{nameof(host.ShutdownTimeout)}, {host.ShutdownTimeout}.")
                .Line("Shorten the delay or raise the timeout. In configuration a bare number counts days, so write ten seconds as 00:00:10."));
        }

        if (options.ValidateOnStart || bridge.IsDevelopment)
        {
            var report = await bridge.Injector.ValidateAsync(runProviders: false).ConfigureAwait(false);
            foreach (var problem in report.Problems)
            {
                bridge.Logger?.Invalid(problem.Message);
            }

            if (options.ValidateOnStart)
            {
                report.ThrowIfInvalid();
            }
        }
    }
}
