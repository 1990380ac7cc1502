using PuppeteerSharp;

namespace Do.Inspector.Tests;

/// <summary>One headless Chromium for a test class: the one that <c>CHROMIUM_PATH</c> names, or else the first on the PATH.</summary>
public sealed class Browser : IAsyncLifetime
{
    private static readonly string[] _names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private static readonly string[] _offline =
        ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

    private IBrowser? _browser;

    public async ValueTask InitializeAsync()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var path = Environment.GetEnvironmentVariable("CHROMIUM_PATH") ?? folders.SelectMany(_ => _names, Path.Combine).FirstOrDefault(File.Exists);
        if (path is not null)
        {
            // Chromium does not start as root with its sandbox on.
            var isRoot = !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess;
            _browser = await Puppeteer.LaunchAsync(new()
            {
                ExecutablePath = path,
                Args = isRoot ? [.. _offline, "--no-sandbox"] : _offline,
                DefaultViewport = new() { Width = 1440, Height = 900 },
                Timeout = 120_000,
            });
        }
    }

    public Task<IPage> NewPageAsync()
    {
        Assert.SkipWhen(_browser is null, "No Chromium was found. Put it on the PATH, or set CHROMIUM_PATH.");
        return _browser.NewPageAsync();
    }

    public ValueTask DisposeAsync() => _browser?.DisposeAsync() ?? default;
}
