using Do.CompilerServices;
using WiredItems;

namespace Do.Tests;

/// <summary>A tree of links keeps its place in one number, from which an error's path is read.</summary>
public class PathTests : IMaker
{
    private readonly Injector _injector = new();
    private bool _isFailing;

    [Fact]
    public void ChainWithMoreStepsThanTheNumberHolds_HasItsWholePath()
    {
        const int Length = 30;
        _injector.ProvideValue<IMaker>(this);
        _injector.ProvideValue(Key<Item>.Named(Length), new Item(this));
        Enumerable.Range(0, Length).ToList().ForEach(step => new Wide().Provide(step, _injector, Key<Item>.Named(step), Lifetime.Transient, "", 0));

        Assert.Equal(Length, PathWhenWarm(() => _injector.Invoke(Key<Item>.Named(0))).Count);
    }

    [Fact]
    public void MemberOfACollection_IsNamed()
    {
        _injector.ProvideValue<IMaker>(this);
        _injector.ProvideValue(Key<Item>.Named(1), new Item(this));
        new Wide().Provide(0, _injector, Key<Item>.Named(0), Lifetime.Transient, "", 0);

        Assert.Equal(["Item 0"], PathWhenWarm(() => _injector.InvokeAll<Item>()));
    }

    [Fact]
    public void InputThatALambdaAwaits_FailsWrappedInItsTask()
    {
        Task? awaited = null;
        _injector.ProvideDeclared<Box>(Lifetime.Transient, "part", _ => new(Make([])), isNew: true);
        _injector.ProvideDeclared<Box>(Lifetime.Transient, "user", i => new(((Task<Box>)(awaited = i.InvokeAsync<Box>("part", Token).AsTask())).GetAwaiter().GetResult()), true, "part");

        Assert.Equal(2, PathWhenWarm(() => _injector.Invoke<Box>("user")).Count);
        Assert.IsType<ProviderException>(awaited!.Exception!.InnerException);
    }

    [Fact]
    public void ScopedChain_HasItsWholePathInEachOfManyScopes()
    {
        _injector.ProvideDeclared<Box>(Lifetime.Scoped, "bottom", _ => new(Make([])), isNew: true);
        _injector.ProvideDeclared<Box>(Lifetime.Scoped, "middle", i => new(i.Invoke<Box>("bottom")), true, "bottom");
        _injector.ProvideDeclared<Box>(Lifetime.Scoped, "top", i => new(i.Invoke<Box>("middle")), true, "middle");

        // Enough for the thread's frames to be replaced several times.
        Assert.All(Enumerable.Range(0, 600), _ =>
        {
            _isFailing = false;
            Assert.Equal(["Box \"top\"", "Box \"middle\"", "Box \"bottom\""], PathWhenWarm(() =>
            {
                using var scope = _injector.CreateScope();
                scope.Invoke<Box>("top");
            }));
        });
    }

    public ILife Make(object?[] inputs) => _isFailing ? throw new IOException() : null!;

    private IReadOnlyList<string> PathWhenWarm(Action invoke)
    {
        invoke();
        invoke();
        _isFailing = true;
        return Assert.Throws<ProviderException>(invoke).Path;
    }

    /// <summary>Each site takes the next, among enough other inputs to need three bits.</summary>
    private sealed class Wide : WiringTable
    {
        private readonly int _generated = Sites.Of(4, hasHooks: false);

        public override Need[] Needs(int site) => [Need.OwnName(), Need.OwnName(), Need.OwnName(), Need.Required(Key<Item>.Named(site + 1)), Need.Required<IMaker>()];

        public override object? Construct(int site, Injector injector, object?[] awaited) => Sites.Table.Construct(_generated, injector, awaited);

        public override Link? CreateLink(int site, Link[] inputs) => Sites.Table.CreateLink(_generated, inputs);
    }
}
