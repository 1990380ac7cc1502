using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;

namespace Do.Tests.Graph;

public sealed partial class FormatTests
{
    private const string Hostile = "\"];\n<b>&amp;`\\N\u001b direction TB";

    [Fact]
    public void Text_ExpandsASharedServiceOnce() => AssertText(
        """
        Injector
          Module "store"
          Box [scoped, not built] FormatTests.cs
          Api [singleton, built in 0 ms] FormatTests.cs
          ├─ Db [singleton value, built, module "store"] FormatTests.cs
          └─ Repo [transient, 1 decorator, built in 0 ms] FormatTests.cs
             └─ Db (see above)
        Scope "job", in "root"
        """,
        Shop().Explain());

    [Fact]
    public void TextOfOneService_ShowsBothDirections() => AssertText(
        """
        Repo [transient, 1 decorator, built in 0 ms] FormatTests.cs
        └─ Db [singleton value, built, module "store"] FormatTests.cs
        Used by:
          Api [singleton, built in 0 ms] FormatTests.cs
        """,
        Shop().Explain<Repo>());

    [Fact]
    public void TextOfADeepChain_IsContinuedAtTheMargin()
    {
        var injector = new Injector();
        injector.ProvideValue(Key<Db>.Named(13), new Db());
        for (var n = 0; n < 13; n++)
        {
            injector.Alias(Key<Db>.Named(n), Key<Db>.Named(n + 1));
        }

        var lines = injector.Explain().ToString().Split(Environment.NewLine);

        Assert.EndsWith("└─ Db 12 (see below)", lines[^3]);
        Assert.StartsWith("  Db 12 [singleton alias", lines[^2]);
        Assert.StartsWith("  └─ Db 13 [singleton value", lines[^1]);
    }

    [Fact]
    public void TextOfALoop_Ends()
    {
        var injector = new Injector();
        injector.Alias<Db, Db>("a", "b");
        injector.Alias<Db, Db>("b", "a");

        AssertText(
            """
            Injector
              Db "a" [transient alias, not built] FormatTests.cs
              └─ Db "b" [transient alias, not built] FormatTests.cs
                 └─ Db "a" (see above)
            """,
            injector.Explain());
    }

    [Fact]
    public void Mermaid_HasBoxesEdgesAndStates() => Assert.Equal(
        """
        flowchart LR
          subgraph g0["module store"]
            s0["Db<br>singleton value"]
          end
          s1["Box<br>scoped"]
          s2["Repo<br>transient, 1 decorator"]
          s3["Api<br>singleton"]
          s2 --> s0
          s3 --> s0
          s3 --> s2
          classDef Built fill:#d9f2e0,color:#000
          class s0,s2,s3 Built
          classDef NotBuilt fill:#ffffff,color:#000
          class s1 NotBuilt
        """,
        Shop().Explain().ToMermaid(),
        ignoreLineEndingDifferences: true);

    [Fact]
    public void Dot_HasBoxesEdgesAndStates() => Assert.Equal(
        """
        digraph services {
          rankdir=LR;
          node [shape=box, style="rounded,filled"];
          subgraph cluster_0 {
            label="module store";
            s0 [label="Db\nsingleton value", fillcolor="#d9f2e0"];
          }
          s1 [label="Repo\ntransient, 1 decorator", fillcolor="#d9f2e0"];
          s2 [label="Api\nsingleton", fillcolor="#d9f2e0"];
          s1 -> s0;
          s2 -> s0;
          s2 -> s1;
        }
        """,
        Shop().Explain<Api>().ToDot(),
        ignoreLineEndingDifferences: true);

    [Fact]
    public void Json_RefersToServicesByTheirPlaces()
    {
        var json = JsonElement.Parse(Shop().Explain<Repo>().ToJson());

        var repo = json.GetProperty("services")[json.GetProperty("subject").GetInt32()];
        Assert.Equal(
            """{"id":1,"name":"Repo","kind":"provider","decorators":1,"lifetime":"transient","state":"built","failure":null,"scope":"root","module":null,"tags":["sql"],"buildStartMs":0,"buildTimeMs":0,"dependencies":[0],"dependents":[2]}""",
            JsonSerializer.Serialize(repo.EnumerateObject().Where(member => member.Name is not ("file" or "line")).ToDictionary(member => member.Name, member => member.Value)));
        Assert.Equal("[2,0]", JsonSerializer.Serialize(json.GetProperty("shutdownOrder")));
    }

    [Fact]
    public void Hooks_AreInEveryFormat()
    {
        var injector = new Injector();
        injector.Provide(_ => new Checked()).WithShutdown((_, _) => default);

        var graph = injector.Explain();

        Assert.All([$"{graph}", graph.ToMermaid(), graph.ToDot()], text => Assert.Contains("singleton, health check, shutdown hook", text));
        var json = JsonElement.Parse(graph.ToJson()).GetProperty("services")[0];
        Assert.True(json.GetProperty("hasHealthCheck").GetBoolean() && json.GetProperty("hasShutdownHook").GetBoolean());
    }

    [Fact]
    public void Hooks_AreKnownFromTheRegistrationTheKeyOrTheInstance()
    {
        var injector = new Injector();
        injector.Provide(_ => new Db()).WithHealthCheck((_, _) => default);
        injector.Provide(_ => new OnShutdown(_ => Task.CompletedTask));
        injector.Provide("borrowed", _ => new OnShutdown(_ => Task.CompletedTask)).Borrowed();
        injector.Provide(_ => new OnDispose(() => { }));
        injector.Provide<IClock>(_ => new Checked());
        injector.ProvideScoped<IClock>("scoped", _ => new Checked());
        injector.Provide<IClock>("decorated", _ => new Checked());
        injector.Decorate<IClock>("decorated", (_, _) => new Clock());
        string Hooks() => string.Concat(injector.Explain().Services.Select(service => service.HasHealthCheck ? 'H' : service.HasShutdownHook ? 'S' : '-'));
        Assert.Equal("HS-----", Hooks());

        using (var scope = injector.CreateScope())
        {
            scope.InvokeAll<IClock>();
        }

        Assert.Equal("HS--HHH", Hooks());
    }

    [Fact]
    public void ServiceOfTheHost_IsMarkedInEveryFormat()
    {
        var graph = Shop().Explain<Repo>();
        typeof(GraphService).GetProperty(nameof(GraphService.IsFromHost))!.SetValue(graph.Services[0], true);

        Assert.Contains($"└─ Db [singleton value, from the host]{Environment.NewLine}", $"{graph}");
        Assert.Contains("s0[\"Db<br>singleton value, from the host\"]", graph.ToMermaid());
        Assert.Contains("class s0 Host", graph.ToMermaid());
        Assert.Contains("from the host\", fillcolor=\"#e6e0f8\"", graph.ToDot());
        Assert.Equal([true, false, false], JsonElement.Parse(graph.ToJson()).GetProperty("services").EnumerateArray().Select(service => service.TryGetProperty("isFromHost", out _)));
    }

    [Fact]
    public void HostileNames_StayText()
    {
        var injector = new Injector();
        injector.Use(Hostile, module => module.ProvideValue(Key<Db>.Named(new Label("x\u001b\ud800\"")), new Db()));

        var graph = injector.Explain();

        Assert.Contains("""subgraph g0["module #34;#93;#59;#92;u000a#60;b#62;#38;amp#59;#96;#92;N#92;u001b direction#32;TB"]""", graph.ToMermaid());
        Assert.Contains("""s0["Db x#92;u001b#92;ud800#34;<br>""", graph.ToMermaid());
        Assert.Contains("""label="module \"];\\u000a<b>&amp;amp;`\\N\\u001b direction TB";""", graph.ToDot());
        Assert.Contains("""label="Db x\\u001b\\ud800\"\n""", graph.ToDot());
        Assert.Contains("""  Db x\u001b\ud800" [""", graph.ToString());
        Assert.Equal(3, graph.ToString().Split('\n').Length);
        Assert.DoesNotContain('<', graph.ToJson());
        Assert.Equal(Hostile, JsonElement.Parse(graph.ToJson()).GetProperty("modules")[0].GetProperty("name").GetString());
    }

    [Theory]
    [InlineData("$$x$$", "#36;#8288;#36;#8288;x#36;#8288;#36;#8288;")]
    [InlineData("fa:fa-user", "fa#58;#8288;fa#45;user")]
    [InlineData(@"a\n", "a#92;#8288;n")]
    [InlineData("ﬂ°°60¶ß", "ﬂ#8288;#176;#176;60#182;#8288;ß")]
    public void WhatMermaidActsOnAfterDecoding_IsBrokenUp(string name, string expected)
    {
        var injector = new Injector();
        injector.Use(name, module => module.ProvideValue(new Db()));

        Assert.Contains($"[\"module {expected}\"]", injector.Explain().ToMermaid());
    }

    private static Injector Shop()
    {
        var injector = new Injector(new() { TimeProvider = new FakeTimeProvider() });
        injector.Use("store", module => module.ProvideValue(new Db()));
        injector.ProvideScoped(_ => new Box());
        injector.ProvideTransient(i => new Repo(i.Invoke<Db>())).Tag("sql");
        injector.Decorate<Repo>((_, inner) => inner);
        injector.Provide(i => new Api(new Repo(i.Invoke<Db>()) with { Db = i.Invoke<Repo>().Db }));
        injector.Invoke<Api>();
        injector.CreateScope("job");
        return injector;
    }

    private static void AssertText(string expected, InjectorGraph graph) =>
        Assert.Equal(expected, LineNumber().Replace(graph.ToString(), ""), ignoreLineEndingDifferences: true);

    [GeneratedRegex(@"(?<=\.cs):\d+")]
    private static partial Regex LineNumber();

    private sealed record Label(string Text)
    {
        public override string ToString() => Text;
    }
}
