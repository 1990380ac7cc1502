using Do.CompilerServices;
using WiredItems;

namespace Do.Tests.Model;

/// <summary>
/// Declares a recipe as generated code would. A wired one is built by real generated code, on both paths. Only its keys come from
/// here, since they are random, and its maker, which takes the place of an input that needs no service.
/// </summary>
internal sealed class RecipeTable(Maker maker) : WiringTable
{
    private bool IsWired => maker.Recipe is { Style: Style.Wired, IsAsync: false };

    private int Site => Sites.Of(Needs(0).Length - 1, maker.Recipe.HasHooks);

    public override Need[] Needs(int site)
    {
        var uses = maker.Recipe.Uses.Select(use => use.Kind != UseKind.Members ? Slot.Of(use.Key).Need(use.Kind) : IsWired ? Need.Members<Item>() : Need.All<Item>());
        return !IsWired ? [.. uses] : maker.Recipe.Kind == Kind.Decorator ? [Need.Inner<Item>(), .. uses, Need.OwnName()] : [.. uses, Need.OwnName()];
    }

    public override Yield Yields(int site) => maker.Recipe.IsKnownNew ? Yield.New : Yield.Unknown;

    public override object? Construct(int site, Injector injector, object?[] awaited) => Sites.Table.Construct(Site, injector, [.. awaited[..^1], maker]);

    public override Link? CreateLink(int site, Link[] inputs) => IsWired ? Sites.Table.CreateLink(Site, [.. inputs[..^1], new MakerLink(maker)]) : null;

    private sealed class MakerLink(Maker maker) : Link
    {
        public override object Make(ScopeRef scope, Frame frame, long path) => maker;
    }
}
