using Do;

var injector = new Injector();
injector.ProvideValue(Console.Out).WithShutdown((output, _) => new(output.WriteLineAsync("stopped")));

var exit = args[0] == "run" ? injector.RunAsync(WorkAsync) : injector.ShutdownOnSignalsAsync();
if (args[0] != "run")
{
    Console.WriteLine("ready");
}

return (await exit).Succeeded ? 0 : 1;

static async Task WorkAsync(Injector injector, CancellationToken token)
{
    Console.WriteLine("ready");
    await Task.Delay(Timeout.Infinite, token);
}
