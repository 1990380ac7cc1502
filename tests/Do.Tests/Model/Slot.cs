using Do.CompilerServices;
using WiredItems;

namespace Do.Tests.Model;

/// <summary>One of the numbered keys, and the calls that take it. The first three are the members of a collection, and each type has one unnamed key.</summary>
internal abstract class Slot
{
    public const int Count = 8;

    private static readonly Slot[] _slots = [.. Enumerable.Range(0, Count).Select(key => IsMember(key) ? new Typed<Item>(key) : (Slot)new Typed<IItem>(key))];

    public static Slot Of(int key) => _slots[key];

    public static bool IsMember(int key) => key < 3;

    /// <summary>The key that a step of an error's path stands for.</summary>
    public static int Parse(string name) => name.FirstOrDefault(char.IsDigit) is not '\0' and var digit ? digit - '0' : name.StartsWith(nameof(Item), StringComparison.Ordinal) ? 1 : 6;

    public abstract Need Need(UseKind kind);

    public abstract Item Invoke(Injector injector);

    public abstract Item? TryInvoke(Injector injector);

    public abstract Task<Item?> InvokeAsync(Injector injector, bool isOptional = false);

    public abstract Task<ShutdownReport> ShutdownAsync(Injector injector);

    public abstract void Provide(Injector injector, Maker maker, bool isPrivate = false);

    public abstract void Decorate(Injector injector, Maker maker);

    public abstract IDisposable Override(Injector injector, Maker maker);

    private sealed class Typed<T>(int number) : Slot
        where T : class, IItem
    {
        private readonly NamedKey<T> _key = number is 1 or 6 ? default : Key<T>.Named(number);

        public override Need Need(UseKind kind) => kind == UseKind.Optional ? CompilerServices.Need.Optional(_key) : CompilerServices.Need.Required(_key);

        public override Item Invoke(Injector injector) => (Item)(IItem)injector.Invoke(_key);

        public override Item? TryInvoke(Injector injector) => injector.TryInvoke(_key, out var item) ? (Item)(IItem)item : null;

        public override async Task<Item?> InvokeAsync(Injector injector, bool isOptional) =>
            isOptional && !injector.Has(_key) ? null : (Item)(IItem)await injector.InvokeAsync(_key, Token);

        public override Task<ShutdownReport> ShutdownAsync(Injector injector) => injector.ShutdownAsync(_key, Token);

        public override void Provide(Injector injector, Maker maker, bool isPrivate)
        {
            var (table, lifetime) = (new RecipeTable(maker), maker.Recipe.Lifetime);
            var registration = maker.Recipe switch
            {
                { Kind: Kind.Value } => injector.ProvideValue(_key, Cast(maker.Value)),
                { Kind: Kind.Placeholder } => injector.ProvidePlaceholder(_key),
                { Kind: Kind.Alias } => Alias(injector, Of(maker.Recipe.Uses[0].Key)),
                { IsAsync: true, Style: Style.Opaque } => injector.Provide(lifetime, _key, Async(maker)),
                { IsAsync: true } => table.Provide(0, injector, _key, Async(maker), lifetime, "", 0),
                { Style: Style.Opaque } => injector.Provide(lifetime, _key, Sync(maker)),
                { Style: Style.Declared } => table.Provide(0, injector, _key, Sync(maker), lifetime, "", 0),
                _ => table.Provide(0, injector, _key, lifetime, "", 0),
            };
            _ = isPrivate ? registration.Private() : registration;
        }

        public override void Decorate(Injector injector, Maker maker)
        {
            T Wrap(Injector from, T inner) => Cast(maker.Build(from, inner));
            switch (maker.Recipe.Style)
            {
                case Style.Opaque:
                    injector.Decorate(_key, Wrap);
                    break;
                case Style.Declared:
                    new RecipeTable(maker).Decorate(0, injector, _key, Wrap, "", 0);
                    break;
                default:
                    new RecipeTable(maker).Decorate(0, injector, _key, "", 0);
                    break;
            }
        }

        public override IDisposable Override(Injector injector, Maker maker) => maker.Recipe switch
        {
            { Kind: Kind.Value } => injector.OverrideValue(_key, Cast(maker.Value)),
            { IsAsync: true, Style: Style.Opaque } => injector.Override(_key, Async(maker)),
            { IsAsync: true } => new RecipeTable(maker).Override(0, injector, _key, Async(maker), "", 0),
            { Style: Style.Opaque } => injector.Override(_key, Sync(maker)),
            { Style: Style.Declared } => new RecipeTable(maker).Override(0, injector, _key, Sync(maker), "", 0),
            _ => new RecipeTable(maker).Override(0, injector, _key, "", 0),
        };

        private static T Cast(IItem item) => (T)item;

        private static Func<Injector, T> Sync(Maker maker) => from => Cast(maker.Build(from));

        private static Func<Injector, CancellationToken, Task<T>> Async(Maker maker) => async (from, _) => Cast(await maker.BuildAsync(from));

        private Registration<T> Alias(Injector injector, Slot target) => target is Typed<T> same
            ? injector.Alias(_key, same._key)
            : (Registration<T>)(object)injector.Alias(((Typed<IItem>)(Slot)this)._key, ((Typed<Item>)target)._key);
    }
}
