using Do;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Worker;

// begin-snippet: hosting-worker
var builder = Host.CreateApplicationBuilder(args);
var path = builder.Configuration["Worker:Journal"] ?? Path.Combine(Path.GetTempPath(), "do-worker.log");

builder.Services.AddDo(injector =>
{
    injector.Provide((_, token) => Journal.OpenAsync(path, token));
    injector.ProvidePlaceholder<Tick>();
    injector.ProvideScoped<Job>();
});
builder.Services.Configure<DoHostOptions>(options => options.ValidateOnStart = true);
builder.Services.AddHostedService<Scheduler>();
builder.Services.AddHealthChecks().AddDo();
builder.Services.AddSingleton<IHealthCheckPublisher, HealthLogger>();

await builder.Build().RunAsync();
// end-snippet
