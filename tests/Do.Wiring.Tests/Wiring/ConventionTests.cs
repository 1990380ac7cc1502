namespace Do.Wiring.Tests;

public sealed class ConventionTests : IDisposable
{
    private readonly Injector _injector = new();

    public ConventionTests() => _injector.Provide<Db>();

    internal interface IRule;

    internal interface IHandler<T>;

    public void Dispose() => _injector.Dispose();

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public void SeveralImplementations_AreMembersInOrderOfName(Lifetime lifetime)
    {
        _injector.ProvideAll<IRule>(lifetime);
        using Injector first = _injector.CreateScope(), second = _injector.CreateScope();

        Assert.Equal([typeof(Age), typeof(Limit), typeof(Zone)], first.InvokeAll<IRule>().Select(rule => rule.GetType()));
        Assert.False(first.Has<IRule>());
        Assert.Equal(lifetime != Lifetime.Transient, first.InvokeAll<IRule>()[0] == first.InvokeAll<IRule>()[0]);
        Assert.Equal(lifetime == Lifetime.Singleton, first.InvokeAll<IRule>()[0] == second.InvokeAll<IRule>()[0]);
    }

    [Fact]
    public void OnlyImplementation_GetsTheUnnamedKeyIfThatIsFree()
    {
        using var taken = _injector.Clone();
        var own = new Zone(new());
        taken.ProvideValue<Base>(own);

        _injector.ProvideAll<Base>(Lifetime.Singleton);
        taken.Use(module => module.ProvideAll<Base>(Lifetime.Singleton));

        Assert.IsType<Zone>(_injector.Invoke<Base>());
        Assert.Equal((own, 2), (taken.Invoke<Base>(), taken.InvokeAll<Base>().Count));
    }

    [Fact]
    public void OpenGeneric_RegistersEachClosedServiceOfEachClass()
    {
        _injector.ProvideAll(typeof(IHandler<>), Lifetime.Transient);

        Assert.IsType<Both>(_injector.Invoke<IHandler<int>>());
        Assert.Equal([typeof(Both), typeof(Text)], _injector.InvokeAll<IHandler<string>>().Select(handler => handler.GetType()));
    }

    [Fact]
    public void OnlyImplementation_WinsOverAnOpenGeneric()
    {
        _injector.Provide(typeof(IHandler<>), typeof(Fallback<>));
        _injector.ProvideAll(typeof(IHandler<>), Lifetime.Singleton);

        Assert.IsType<Both>(Assert.Single(_injector.InvokeAll<IHandler<int>>()));
        Assert.IsType<Fallback<long>>(_injector.Invoke<IHandler<long>>());
    }

    [Fact]
    public void ReplacedModule_FreesTheKeyForItsSuccessor()
    {
        _injector.Use("rules", module => module.ProvideAll<Base>(Lifetime.Singleton));

        _injector.ReplaceModule(new DelegateModule("rules", module => module.ProvideAll<Base>(Lifetime.Transient)));

        Assert.NotSame(_injector.Invoke<Base>(), _injector.Invoke<Base>());
    }

    [Fact]
    public void LifetimeThatIsNone_IsRefused() => Assert.Throws<ArgumentOutOfRangeException>("lifetime", () => _injector.ProvideAll<IRule>((Lifetime)7));

    internal abstract class Base : IRule;

    internal sealed class Zone(Db db) : Base
    {
        public Db Db => db;
    }

    internal sealed class Age : IRule;

    internal readonly record struct Limit(Db Db) : IRule;

    internal sealed record Negated(IRule Inner) : IRule;

    internal sealed class Text : IHandler<string>;

    internal sealed class Both : IHandler<int>, IHandler<string>;

    internal sealed class Fallback<T> : IHandler<T>;
}
