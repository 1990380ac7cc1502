using System.Reflection;

namespace Do.Hosting.Tests.Parity;

/// <summary>A class, and the calls in source that register it as one service type.</summary>
internal sealed record Site(Service Service, Type Class, Action<Injector, Step> Register)
{
    public static Recipe Of<T, TClass>(Style style, Action<Injector, NamedKey<T>> singleton, Action<Injector, NamedKey<T>> scoped, Action<Injector, NamedKey<T>> transient)
        where T : notnull
        where TClass : Part, T
    {
        var site = new Site(Service.For(typeof(T)), typeof(TClass), (injector, step) =>
            (step.Lifetime switch { Lifetime.Singleton => singleton, Lifetime.Scoped => scoped, _ => transient })(injector, Service.KeyOf<T>(step)));
        return new(style, [.. site.Class.GetConstructors().Single().GetParameters().Select(NeedOf)], site.Class.IsAssignableTo(typeof(IDisposable)), site);
    }

    private static Need NeedOf(ParameterInfo parameter) => parameter.ParameterType.GenericTypeArguments is [var member]
        ? new(new(Service.For(member)), Arity.All)
        : new(
            new(Service.For(parameter.ParameterType), (string?)parameter.GetCustomAttribute<FromKeyedServicesAttribute>()?.Key),
            parameter.HasDefaultValue ? Arity.Optional : Arity.One);
}
