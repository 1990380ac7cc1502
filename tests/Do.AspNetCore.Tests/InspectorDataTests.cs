using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Do.Hosting.Tests;
using Microsoft.Extensions.Logging;

namespace Do.AspNetCore.Tests;

public sealed class InspectorDataTests
{
    [Fact]
    public async Task HostsServiceThatDoDependsOn_IsMarkedAsTheHosts()
    {
        await using var site = await Site.StartAsync(
            builder => builder.Services.AddScoped<Db>().AddSingleton<Clock>().AddDo(injector => injector.ProvideScoped(i => new Repo(i.Invoke<Db>()))),
            app =>
            {
                app.MapGet("/", (Repo repo) => "");
                app.MapDoInspector();
            },
            "Development");
        await site.GetAsync("/");

        var data = JsonNode.Parse(Regex.Match(await site.GetAsync("/_do"), """\{"application":.*\}(?=\s*</script>)""").Value)!;

        Assert.Equal(
            [("Repo", false), ("Db", true)],
            data["graph"]!["services"]!.AsArray().Select(service => ((string?)service!["name"], (bool?)service["isFromHost"] == true)));
    }

    [Fact]
    public async Task MappingThePage_CausesNoWarningAboutDisposalOrder()
    {
        using var logs = new Logs();
        Injector? root = null;
        await using var app = Site.Build(
            builder => builder.Services.AddSingleton<ILoggerProvider>(logs).AddScoped(_ => new StringWriter()).AddDo(injector => (root = injector).Provide(_ => new MemoryStream())),
            "Development");
        app.MapDoInspector();

        Assert.Same(root!.Invoke<MemoryStream>(), app.Services.GetRequiredService<MemoryStream>());
        Assert.Empty(logs);
    }
}
