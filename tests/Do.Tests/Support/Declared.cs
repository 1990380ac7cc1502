using System.Diagnostics;
using Do.CompilerServices;

namespace Do.Tests;

internal static class Declared
{
    /// <summary>Registers a provider with its dependencies declared, as generated code would.</summary>
    public static Registration<T> ProvideDeclared<T>(
        this Injector injector, Lifetime lifetime, NamedKey<T> key, Func<Injector, T> provider, bool isNew = false, params NamedKey<T>[] uses)
        where T : notnull => new Table([.. uses.Select(use => Need.Required(use))], isNew).Provide(0, injector, key, provider, lifetime, "", 0);

    public static Registration<T> ProvideDeclared<T>(this Injector injector, Lifetime lifetime, NamedKey<T> key, Func<Injector, T> provider, Need[] needs)
        where T : notnull => new Table(needs, isNew: false).Provide(0, injector, key, provider, lifetime, "", 0);

    /// <summary>
    /// Whether a link is running the calling provider. The JIT may inline a link into its guard, so that counts too, unless it has passed the call on.
    /// </summary>
    public static bool IsLinked()
    {
        var types = Array.ConvertAll(new StackTrace().GetFrames(), frame => frame.GetMethod()?.DeclaringType);
        return types.Zip(types.Skip(1)).Any(pair => pair.Second?.BaseType == typeof(Link) || (pair.Second?.Name == "Linked" && pair.First?.Name != "Resolver"));
    }

    private sealed class Table(Need[] needs, bool isNew) : WiringTable
    {
        public override Need[] Needs(int site) => needs;

        public override Yield Yields(int site) => isNew ? Yield.New : Yield.Unknown;
    }
}
