using BlazorConsumer;
using Microsoft.AspNetCore.Components.WebAssembly.Hosting;

var builder = WebAssemblyHostBuilder.CreateDefault(args);
builder.RootComponents.Add<Page>("main");
builder.Services.AddSingleton<Shell>();
builder.Services.AddDo(Registrations.Add);
await builder.Build().RunAsync();
