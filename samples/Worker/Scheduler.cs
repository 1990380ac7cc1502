using Do;

namespace Worker;

/// <summary>Runs a job every second, each in a scope of its own.</summary>
internal sealed class Scheduler(Journal journal, IServiceScopeFactory scopes) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await journal.WriteAsync("started");
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        var number = 0;
        do
        {
            await using var scope = scopes.CreateAsyncScope();
            scope.ServiceProvider.GetRequiredService<Injector>().ProvideValue(new Tick(++number));
            await scope.ServiceProvider.GetRequiredService<Job>().RunAsync();
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }
}
