namespace Do.Hosting.Tests.Parity;

/// <summary>Builds an application, puts its questions, and disposes it.</summary>
internal static class Runner
{
    /// <param name="application">What to run.</param>
    /// <param name="withDo">False puts every step in Microsoft's container, and never calls <c>AddDo</c>.</param>
    public static async Task<Journal> RunAsync(Application application, bool withDo)
    {
        var journal = Journal.Begin();
        var options = new ServiceProviderOptions { ValidateScopes = application.Validates, ValidateOnBuild = application.Validates };
        if (application.Platform == Platform.ServiceCollection)
        {
            var provider = Register(new ServiceCollection(), application, withDo).BuildServiceProvider(options);
            await VisitAsync(provider, application, withDo);
            await DisposeAsync(provider, application);
            return journal;
        }

        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.ConfigureContainer(new DefaultServiceProviderFactory(options));
        Register(builder.Services.AddSingleton<IHostLifetime, NoSignals>(), application, withDo);
        var host = builder.Build();
        var starts = application.Platform == Platform.StartedHost;
        await (starts ? host.StartAsync() : Task.CompletedTask);
        await VisitAsync(host.Services, application, withDo);
        await (starts ? host.StopAsync() : Task.CompletedTask);
        await DisposeAsync(host, application);
        return journal;
    }

    public static Part ValueOf(Step step)
    {
        var value = step.Make();
        Journal.Current.Values.Add(value);
        return value;
    }

    private static IServiceCollection Register(IServiceCollection services, Application application, bool withDo)
    {
        var steps = application.Steps;
        for (var next = 0; next < steps.Count;)
        {
            if (!withDo || !steps[next].InDo)
            {
                HostCalls.Apply(services, steps[next++]);
                continue;
            }

            services.AddDo(injector =>
            {
                do
                {
                    DoCalls.Apply(injector, steps[next++]);
                }
                while (next < steps.Count && steps[next].InDo && !application.OpensCall(next));
            });
        }

        return withDo && !steps.Any(step => step.InDo) ? services.AddDo(_ => { }) : services;
    }

    private static async Task VisitAsync(IServiceProvider root, Application application, bool withDo)
    {
        var journal = Journal.Current;
        foreach (var (index, visit) in application.Visits.Index())
        {
            journal.Phase = $"the questions to {visit.Name(index)}";
            var scope = visit.IsRoot ? null : root.CreateScope();
            var provider = scope?.ServiceProvider ?? root;
            foreach (var ask in visit.Asks)
            {
                var answer = withDo && ask.OfInjector ? DoCalls.Get(provider.GetRequiredService<Injector>(), ask.Need) : HostCalls.Get(provider, ask.Need);
                journal.Answers.Add(($"{visit.Name(index)}, asked for {ask}", answer));
            }

            if (scope is not null)
            {
                journal.Phase = $"the end of {visit.Name(index)}";
                await DisposeAsync(scope, application);
            }
        }

        journal.Phase = "the end of the root";
    }

    private static ValueTask DisposeAsync(IDisposable owner, Application application)
    {
        if (application.DisposesAsync)
        {
            return ((IAsyncDisposable)owner).DisposeAsync();
        }

        owner.Dispose();
        return default;
    }

    /// <summary>The usual lifetime would take over the test process's signals.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
