using Do.CompilerServices;

namespace Do.Tests;

internal static class Declared
{
    /// <summary>Registers a provider with its dependencies declared, as generated code would.</summary>
    public static Registration<T> ProvideDeclared<T>(
        this Injector injector, Lifetime lifetime, NamedKey<T> key, Func<Injector, T> provider, bool isInert = false, params NamedKey<T>[] uses)
        where T : notnull => new Table([.. uses.Select(use => Need.Required(use))], isInert).Provide(0, injector, key, provider, lifetime, "", 0);

    private sealed class Table(Need[] needs, bool isInert) : WiringTable
    {
        public override Need[] Needs(int site) => needs;

        public override bool IsInert(int site) => isInert;
    }
}
