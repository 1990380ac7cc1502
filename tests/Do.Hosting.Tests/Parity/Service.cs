using System.Reflection;

namespace Do.Hosting.Tests.Parity;

/// <summary>A service type as a value, with Do's generic verbs for it. The generator can see into none of these calls.</summary>
internal abstract class Service(Type type)
{
    public static readonly Service[] All = [new Of<IA>(), new Of<IB>(), new Of<IC>(), new Of<ID>()];

    public Type Type => type;

    public Type CollectionType { get; } = typeof(IEnumerable<>).MakeGenericType(type);

    public int Level => Array.IndexOf(All, this);

    public static Service For(Type type) => All.Single(service => service.Type == type);

    public static NamedKey<T> KeyOf<T>(Step step)
        where T : notnull => step.IsUnique ? Key<T>.Unique() : KeyOf<T>(step.Key.Name);

    public abstract object? Invoke(Injector injector, Need need);

    public abstract bool Has(Injector injector, string? name);

    public abstract void Provide(Injector injector, Step step, Func<Injector, object> provider);

    public abstract void ProvideValue(Injector injector, Step step, object value);

    public abstract void Decorate(Injector injector, Step step, Func<Injector, object, object> decorator);

    public abstract void Override(Injector injector, Step step, Func<Injector, object> provider);

    public void Alias(Injector injector, Step step, Slot target) => typeof(Service)
        .GetMethod(nameof(AliasOf), BindingFlags.NonPublic | BindingFlags.Static)!
        .MakeGenericMethod(type, target.Service.Type)
        .CreateDelegate<Action<Injector, Step, Slot>>()(injector, step, target);

    public override string ToString() => type.Name;

    private static NamedKey<T> KeyOf<T>(string? name)
        where T : notnull => name is null ? default : Key<T>.Named(name);

    private static void AliasOf<TAlias, T>(Injector injector, Step step, Slot target)
        where TAlias : notnull
        where T : TAlias => injector.Alias(KeyOf<TAlias>(step), KeyOf<T>(target.Name));

    private sealed class Of<T>() : Service(typeof(T))
        where T : class
    {
        public override object? Invoke(Injector injector, Need need) => need.Arity switch
        {
            Arity.One => injector.Invoke(KeyOf<T>(need.Key.Name)),
            Arity.Optional => injector.TryInvoke(KeyOf<T>(need.Key.Name), out var found) ? found : null,
            _ => injector.Invoke(KeyOf<IEnumerable<T>>(need.Key.Name)),
        };

        public override bool Has(Injector injector, string? name) => injector.Has(KeyOf<T>(name));

        public override void Provide(Injector injector, Step step, Func<Injector, object> provider) =>
            injector.Provide(step.Lifetime, KeyOf<T>(step), i => (T)provider(i));

        public override void ProvideValue(Injector injector, Step step, object value) => injector.ProvideValue(KeyOf<T>(step), (T)value);

        public override void Decorate(Injector injector, Step step, Func<Injector, object, object> decorator) =>
            injector.Decorate(KeyOf<T>(step), (i, inner) => (T)decorator(i, inner));

        public override void Override(Injector injector, Step step, Func<Injector, object> provider) => injector.Override(KeyOf<T>(step), i => (T)provider(i));
    }
}
