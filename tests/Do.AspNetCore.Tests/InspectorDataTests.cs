using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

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
}
