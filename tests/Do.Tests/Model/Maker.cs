using WiredItems;

namespace Do.Tests.Model;

/// <summary>Builds the items of one recipe.</summary>
/// <param name="recipe">What to build.</param>
/// <param name="born">Is called in each item's constructor, with the lives of its inputs.</param>
internal sealed class Maker(Recipe recipe, Func<Recipe, Life[], Life> born) : IMaker
{
    public Recipe Recipe => recipe;

    public Item Value => field ??= New([]);

    public ILife Make(object?[] inputs) => born(recipe, [.. inputs.SelectMany(input => input as IEnumerable<Item> ?? (input is Item item ? [item] : [])).Select(Life.Of)]);

    public Item Build(Injector injector, params object[] inner) => New(
    [
        .. inner,
        .. recipe.Uses.Select(object? (use) => use.Kind switch
        {
            UseKind.Required => Slot.Of(use.Key).Invoke(injector),
            UseKind.Optional => Slot.Of(use.Key).TryInvoke(injector),
            _ => injector.InvokeAll<Item>(),
        }),
    ]);

    public async Task<Item> BuildAsync(Injector injector)
    {
        var inputs = new List<object?>();
        foreach (var (kind, key) in recipe.Uses)
        {
            inputs.Add(kind == UseKind.Members ? await injector.InvokeAllAsync<Item>(null, Token) : await Slot.Of(key).InvokeAsync(injector, kind == UseKind.Optional));
        }

        return New([.. inputs]);
    }

    private Item New(object?[] inputs) => recipe.HasHooks ? new HookedItem(this, inputs) : new Item(this, inputs);
}
