using System.Globalization;
using System.Reflection;
using Do;
using Do.CompilerServices;

namespace WiredItems;

/// <summary>The generated code for an item with up to four inputs. Its maker is one more input, the last.</summary>
public static class Sites
{
    private static readonly Dictionary<(int Inputs, bool HasHooks), int> _sites;

    // The table is local to its generated file, and each of its links is named after its site.
    static Sites()
    {
        var type = typeof(Sites).Assembly.GetTypes().Single(type => type.BaseType == typeof(WiringTable));
        Table = (WiringTable)Activator.CreateInstance(type)!;
        _sites = type.GetNestedTypes(BindingFlags.NonPublic)
            .Select(link => int.Parse(link.Name[nameof(Link).Length..].Replace('_', '-'), CultureInfo.InvariantCulture))
            .ToDictionary(site => (Table.Needs(site).Length - 1, Table.Construct(site, null!, [.. Table.Needs(site).Select(_ => new Idle())]) is HookedItem));
    }

    public static WiringTable Table { get; }

    public static int Of(int inputs, bool hasHooks) => _sites[(inputs, hasHooks)];

    /// <summary>Is never called. It is what the generator reads.</summary>
    internal static void Register(Injector injector)
    {
        injector.ProvideTransient<Plain0>();
        injector.ProvideTransient<Plain1>();
        injector.ProvideTransient<Plain2>();
        injector.ProvideTransient<Plain3>();
        injector.ProvideTransient<Plain4>();
        injector.ProvideTransient<Hooked0>();
        injector.ProvideTransient<Hooked1>();
        injector.ProvideTransient<Hooked2>();
        injector.ProvideTransient<Hooked3>();
        injector.ProvideTransient<Hooked4>();
    }

    internal sealed class Plain0(IMaker maker) : Item(maker);

    internal sealed class Plain1(object? a, IMaker maker) : Item(maker, [a]);

    internal sealed class Plain2(object? a, object? b, IMaker maker) : Item(maker, [a, b]);

    internal sealed class Plain3(object? a, object? b, object? c, IMaker maker) : Item(maker, [a, b, c]);

    internal sealed class Plain4(object? a, object? b, object? c, object? d, IMaker maker) : Item(maker, [a, b, c, d]);

    internal sealed class Hooked0(IMaker maker) : HookedItem(maker);

    internal sealed class Hooked1(object? a, IMaker maker) : HookedItem(maker, [a]);

    internal sealed class Hooked2(object? a, object? b, IMaker maker) : HookedItem(maker, [a, b]);

    internal sealed class Hooked3(object? a, object? b, object? c, IMaker maker) : HookedItem(maker, [a, b, c]);

    internal sealed class Hooked4(object? a, object? b, object? c, object? d, IMaker maker) : HookedItem(maker, [a, b, c, d]);

    private sealed class Idle : IMaker
    {
        public ILife Make(object?[] inputs) => null!;
    }
}
