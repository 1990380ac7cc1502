using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using System.Threading.Channels;

namespace Do.Hosting.Tests;

/// <summary>A sample that the test project references, run as a real process.</summary>
internal sealed class SampleProcess : IDisposable
{
    private static readonly TimeSpan _watchdog = TimeSpan.FromSeconds(60);

    private readonly Process _process;
    private readonly Channel<string> _unread = Channel.CreateUnbounded<string>();
    private readonly Task<string> _output;
    private readonly Task<string> _errors;

    public SampleProcess(string name, params string[] arguments)
    {
        _process = Process.Start(new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [$"{name}.dll", .. arguments])
        {
            WorkingDirectory = AppContext.BaseDirectory,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        })!;
        (_output, _errors) = (ReadAsync(), _process.StandardError.ReadToEndAsync());
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>Waits for a line of output that matches, and returns the part that did.</summary>
    public async Task<string> WaitForAsync(string pattern)
    {
        while (await _unread.Reader.WaitToReadAsync(Token).AsTask().WaitAsync(_watchdog, Token))
        {
            if (Regex.Match(await _unread.Reader.ReadAsync(Token), pattern) is { Success: true } match)
            {
                return match.Value;
            }
        }

        throw new InvalidOperationException($"The process ended before it printed {pattern}: {await ExitAsync()}");
    }

    public async Task SendSigtermAsync()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {_process.Id}"]);
        await kill.WaitForExitAsync(Token);
        Assert.Equal(0, kill.ExitCode);
    }

    public async Task<(int Code, string Output)> ExitAsync()
    {
        await _process.WaitForExitAsync(Token).WaitAsync(_watchdog, Token);
        return (_process.ExitCode, (await _output + await _errors).ReplaceLineEndings("\n"));
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private async Task<string> ReadAsync()
    {
        var all = new StringBuilder();
        while (await _process.StandardOutput.ReadLineAsync() is { } line)
        {
            all.AppendLine(line);
            _unread.Writer.TryWrite(line);
        }

        _unread.Writer.Complete();
        return all.ToString();
    }
}
