using Do.CompilerServices;

namespace Do;

/// <summary>Wraps another definition of the same key. The inner service is built and held apart, so it keeps its hooks.</summary>
internal sealed class DecoratorDefinition(ServiceKey key, SourceLine source, Func<Injector, object, object?>? decorator)
    : Definition(key, Lifetime.Singleton, source)
{
    private static readonly Need[] _inner = [new(default, NeedKind.Inner)];

    /// <summary>The user's function, or null if the decorator is wired.</summary>
    public Func<Injector, object, object?>? Decorator { get; } = decorator;

    /// <summary>What it wraps, or null if that is the service of a parent scope or of the host.</summary>
    public Definition? Inner { get; private set; }

    public override Need[] Inputs => Decorator is null ? Needs! : _inner;

    public override Yield Yield => Decorator is null ? Yield.New : base.Yield;

    /// <summary>The decorator of a lambda.</summary>
    public static DecoratorDefinition Of<T>(NamedKey<T> key, SourceLine source, Func<Injector, T, T> decorator)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(decorator);
        return new(key.Untyped, source, (view, inner) => decorator(view, (T)inner));
    }

    /// <summary>This decorator around a definition of the same scope.</summary>
    public DecoratorDefinition Around(Definition inner)
    {
        var copy = (DecoratorDefinition)base.Copy();
        (copy.Inner, copy.Key, copy.Lifetime, copy.Module) = (inner, inner.Key, inner.Lifetime, inner.Module);
        return copy;
    }

    /// <summary>This decorator around a service that its scope does not have itself.</summary>
    public DecoratorDefinition AroundInherited(Definition inherited, Lifetime lifetime, string[] tags)
    {
        var copy = Around(inherited);
        (copy.Inner, copy.Lifetime, copy.Options) = (null, lifetime, ServiceOptions.None with { Tags = tags });
        return copy;
    }

    public override object? Construct(Injector injector, object?[] inputs) =>
        Decorator is { } wrap ? wrap(injector, inputs[0]!) : WiredDefinition.Construct(this, injector, inputs);

    public override Definition Copy() => Inner is null ? base.Copy() : Around(Inner.Copy());
}
