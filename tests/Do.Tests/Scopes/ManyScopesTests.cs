namespace Do.Tests;

/// <summary>A parent keeps track of its open scopes, however many there are and whoever closes them.</summary>
public class ManyScopesTests
{
    private readonly Injector _injector = new();
    private readonly Log _log = [];

    public ManyScopesTests() => _injector.ProvideScoped(i => new Resource(_log, i.Name!));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ScopesLeftOpen_AreClosedNewestFirst(bool isNested)
    {
        var (parent, random, open) = (isNested ? _injector.CreateScope() : _injector, new Random(1), new List<Injector>());
        for (var n = 0; n < 1700; n++)
        {
            open.Add(parent.CreateScope($"{n}"));
            open[^1].Invoke<Resource>();

            // The number that are open rises and falls.
            for (var closes = n / 250 % 2 == 0 ? random.Next(2) : random.Next(4); closes > 0 && open.Count > 0; closes--)
            {
                var closed = open[random.Next(2) == 0 ? open.Count - 1 : random.Next(open.Count)];
                closed.Dispose();
                open.Remove(closed);
            }
        }

        _log.Clear();
        parent.Dispose();

        Assert.InRange(open.Count, 50, 200);
        Assert.Equal(open.Select(scope => scope.Name).Reverse(), _log);
    }

    [Fact]
    public void ScopeLeftOpenAfterThousandsHaveClosed_IsClosed()
    {
        for (var n = 0; n < 20_000; n++)
        {
            var scope = _injector.CreateScope($"{n}");
            if (n % 5000 == 4999)
            {
                scope.Invoke<Resource>();
            }
            else
            {
                scope.Dispose();
            }
        }

        _injector.Dispose();

        Assert.Equal(["19999", "14999", "9999", "4999"], _log);
    }

    [Fact]
    public async Task ScopeOpenedDuringAShutdown_IsRefusedOrClosed()
    {
        var roots = Enumerable.Range(0, 2000).Select(_ => new Injector()).ToArray();
        using var together = new Barrier(2);
        var opening = OnThread(() => roots.SelectMany(root =>
        {
            List<Injector> opened = [root.CreateScope()];
            together.SignalAndWait(Token);
            while (opened.Count < 20 && Record.Exception(() => opened.Add(root.CreateScope())) is null)
            {
            }

            return opened;
        }).ToList());
        await OnThread(() => roots.Count(root =>
        {
            together.SignalAndWait(Token);
            return root.Shutdown().Succeeded;
        }));

        Assert.All(await opening, scope => Assert.Contains("has shut down", Assert.Throws<ObjectDisposedException>(() => scope.ProvideValue(1)).Message, StringComparison.Ordinal));
    }

    [Fact]
    public void ManyDisposablesInAScope_AreDisposedLastBuiltFirst()
    {
        var names = Enumerable.Range(0, 50).Select(n => $"r{n}").ToArray();
        Array.ForEach(names, name => _injector.Resource(_log, Lifetime.Scoped, name, [.. names.SkipWhile(other => other != name).Skip(1).Take(1)]));
        var scope = _injector.CreateScope();
        scope.Invoke<Resource>(names[25]);
        scope.Invoke<Resource>(names[0]);

        scope.Dispose();

        Assert.Equal(names, _log);
    }

    [Fact]
    public void PlaceholderThatAParentSupplied_CostsALinkNothing()
    {
        _injector.ProvidePlaceholder<Db>();
        _injector.ProvideDeclared<Box>(Lifetime.Transient, default, i => new(i.Invoke<Db>()), [Do.CompilerServices.Need.Required<Db>()]);
        var scope = _injector.CreateScope();
        scope.ProvideValue(new Db());
        var nested = scope.CreateScope();
        scope.Invoke<Box>();

        Assert.InRange(Allocated(() => nested.Invoke<Box>()), 0, Allocated(() => scope.Invoke<Box>()));
    }
}
