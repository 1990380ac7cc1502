using System.Text;

namespace Do.Hosting.Tests;

public sealed class SampleTests : IDisposable
{
    private const string Expected = """
        Café Noël sells tea for $4.50.
        Receipts go by mail through mail.example.com:587.
        Receipts go to the console.

        """;

    private readonly ScratchFolder _folder = new();

    public static MatrixTheoryData<string, string> Files => new(["modules.json", "modules.yaml"], ["plain", "bom", "utf16", "crlf", "case"]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Worker_RunsJobsAndFlushesItsJournalOnSigterm()
    {
        using var process = new SampleProcess("Worker", "--Worker:Journal", _folder["journal"], "--environment", "Development");
        await process.WaitForAsync("Job 1 is done");

        await process.SendSigtermAsync();

        Assert.Equal(0, (await process.ExitAsync()).Code);
        Assert.Matches(@"^opened,started,job 1,(job \d+,)*stopped$", string.Join(',', await File.ReadAllLinesAsync(_folder["journal"], Token)));
    }

    [Theory]
    [MemberData(nameof(Files))]
    public async Task Modules_ReadsItsFileHoweverItWasSaved(string name, string form)
    {
        var text = await ReadAsync(name);
        text = form switch
        {
            "crlf" => text.ReplaceLineEndings("\r\n"),
            "case" => text.Replace("Modules", "MODULES").Replace("Mail", "MAIL").Replace("Port", "port").Replace("Enabled", "enabled"),
            _ => text,
        };

        Assert.Equal((0, Expected), await RunAsync(name, text, form == "utf16" ? Encoding.Unicode : new UTF8Encoding(form == "bom")));
    }

    [Theory]
    [InlineData("modules.json", 4)]
    [InlineData("modules.yaml", 3)]
    public async Task Modules_RefusesALegacyCodePage(string name, int line)
    {
        var (code, output) = await RunAsync(name, await ReadAsync(name), Encoding.Latin1);

        Assert.Equal(1, code);
        Assert.Matches($"^Line {line} of .* is not UTF-8", output);
    }

    [Theory]
    [InlineData("modules.yaml", "*hunter2", "begins with *")]
    [InlineData("modules.yaml", "\"hunter2", "Line 11, column 12")]
    [InlineData("modules.yaml", "!hunter2!x y", "Line 11")]
    [InlineData("modules.json", "\", \"Key\": thunter2, \"", "Line 14")]
    public async Task Modules_SaysWhereAFileIsBrokenWithoutQuotingIt(string name, string token, string place)
    {
        var (code, output) = await RunAsync(name, (await ReadAsync(name)).Replace("${SMS_TOKEN}", token), Encoding.UTF8);

        Assert.Equal(1, code);
        Assert.Contains(place, output);
        Assert.DoesNotContain("hunter2", output);
    }

    private static Task<string> ReadAsync(string name) => File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, name), Token);

    private async Task<(int Code, string Output)> RunAsync(string name, string text, Encoding encoding)
    {
        await File.WriteAllTextAsync(_folder[name], text, encoding, Token);
        using var process = new SampleProcess("Modules", _folder[name]);
        return await process.ExitAsync();
    }
}
