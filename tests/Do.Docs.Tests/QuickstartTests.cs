using System.Diagnostics;

namespace Do.Docs.Tests;

public class QuickstartTests
{
    [Fact]
    public async Task Quickstart_PrintsWhatItsCommentsSay()
    {
        using var process = Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Quickstart.dll")]) { RedirectStandardOutput = true })!;

        Assert.Equal("Driving on 40 litres\nHealthy\nParked\nEngine off\n", await process.StandardOutput.ReadToEndAsync(), ignoreLineEndingDifferences: true);
    }
}
