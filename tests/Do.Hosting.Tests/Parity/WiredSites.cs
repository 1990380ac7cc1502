namespace Do.Hosting.Tests.Parity;

/// <summary>The generator wires only calls whose types it can see, so each class is spelled out for each lifetime.</summary>
internal static class WiredSites
{
    public static readonly Recipe[] All =
    [
        Site.Of<IA, Plain>(
            Style.Wired,
            (injector, key) => injector.Provide<IA, Plain>(key),
            (injector, key) => injector.ProvideScoped<IA, Plain>(key),
            (injector, key) => injector.ProvideTransient<IA, Plain>(key)),
        Site.Of<IA, Closing>(
            Style.Wired,
            (injector, key) => injector.Provide<IA, Closing>(key),
            (injector, key) => injector.ProvideScoped<IA, Closing>(key),
            (injector, key) => injector.ProvideTransient<IA, Closing>(key)),
        Site.Of<IB, Closing>(
            Style.Wired,
            (injector, key) => injector.Provide<IB, Closing>(key),
            (injector, key) => injector.ProvideScoped<IB, Closing>(key),
            (injector, key) => injector.ProvideTransient<IB, Closing>(key)),
        Site.Of<IB, Plain<IA>>(
            Style.Wired,
            (injector, key) => injector.Provide<IB, Plain<IA>>(key),
            (injector, key) => injector.ProvideScoped<IB, Plain<IA>>(key),
            (injector, key) => injector.ProvideTransient<IB, Plain<IA>>(key)),
        Site.Of<IB, Closing<IA>>(
            Style.Wired,
            (injector, key) => injector.Provide<IB, Closing<IA>>(key),
            (injector, key) => injector.ProvideScoped<IB, Closing<IA>>(key),
            (injector, key) => injector.ProvideTransient<IB, Closing<IA>>(key)),
        Site.Of<IB, Closing<IEnumerable<IA>>>(
            Style.Wired,
            (injector, key) => injector.Provide<IB, Closing<IEnumerable<IA>>>(key),
            (injector, key) => injector.ProvideScoped<IB, Closing<IEnumerable<IA>>>(key),
            (injector, key) => injector.ProvideTransient<IB, Closing<IEnumerable<IA>>>(key)),
        Site.Of<IB, PlainKeyed<IA>>(
            Style.Wired,
            (injector, key) => injector.Provide<IB, PlainKeyed<IA>>(key),
            (injector, key) => injector.ProvideScoped<IB, PlainKeyed<IA>>(key),
            (injector, key) => injector.ProvideTransient<IB, PlainKeyed<IA>>(key)),
        Site.Of<IB, ClosingOptional<IA>>(
            Style.Wired,
            (injector, key) => injector.Provide<IB, ClosingOptional<IA>>(key),
            (injector, key) => injector.ProvideScoped<IB, ClosingOptional<IA>>(key),
            (injector, key) => injector.ProvideTransient<IB, ClosingOptional<IA>>(key)),
        Site.Of<IC, Plain<IB>>(
            Style.Wired,
            (injector, key) => injector.Provide<IC, Plain<IB>>(key),
            (injector, key) => injector.ProvideScoped<IC, Plain<IB>>(key),
            (injector, key) => injector.ProvideTransient<IC, Plain<IB>>(key)),
        Site.Of<IC, Closing<IA, IB>>(
            Style.Wired,
            (injector, key) => injector.Provide<IC, Closing<IA, IB>>(key),
            (injector, key) => injector.ProvideScoped<IC, Closing<IA, IB>>(key),
            (injector, key) => injector.ProvideTransient<IC, Closing<IA, IB>>(key)),
        Site.Of<IC, Plain<IEnumerable<IB>>>(
            Style.Wired,
            (injector, key) => injector.Provide<IC, Plain<IEnumerable<IB>>>(key),
            (injector, key) => injector.ProvideScoped<IC, Plain<IEnumerable<IB>>>(key),
            (injector, key) => injector.ProvideTransient<IC, Plain<IEnumerable<IB>>>(key)),
        Site.Of<IC, Closing<IB, IEnumerable<IA>>>(
            Style.Wired,
            (injector, key) => injector.Provide<IC, Closing<IB, IEnumerable<IA>>>(key),
            (injector, key) => injector.ProvideScoped<IC, Closing<IB, IEnumerable<IA>>>(key),
            (injector, key) => injector.ProvideTransient<IC, Closing<IB, IEnumerable<IA>>>(key)),
        Site.Of<IC, ClosingKeyed<IB>>(
            Style.Wired,
            (injector, key) => injector.Provide<IC, ClosingKeyed<IB>>(key),
            (injector, key) => injector.ProvideScoped<IC, ClosingKeyed<IB>>(key),
            (injector, key) => injector.ProvideTransient<IC, ClosingKeyed<IB>>(key)),
        Site.Of<IC, PlainOptional<IB>>(
            Style.Wired,
            (injector, key) => injector.Provide<IC, PlainOptional<IB>>(key),
            (injector, key) => injector.ProvideScoped<IC, PlainOptional<IB>>(key),
            (injector, key) => injector.ProvideTransient<IC, PlainOptional<IB>>(key)),
        Site.Of<ID, Closing<IC>>(
            Style.Wired,
            (injector, key) => injector.Provide<ID, Closing<IC>>(key),
            (injector, key) => injector.ProvideScoped<ID, Closing<IC>>(key),
            (injector, key) => injector.ProvideTransient<ID, Closing<IC>>(key)),
        Site.Of<ID, Plain<IC, IC>>(
            Style.Wired,
            (injector, key) => injector.Provide<ID, Plain<IC, IC>>(key),
            (injector, key) => injector.ProvideScoped<ID, Plain<IC, IC>>(key),
            (injector, key) => injector.ProvideTransient<ID, Plain<IC, IC>>(key)),
        Site.Of<ID, Closing<IC, IA>>(
            Style.Wired,
            (injector, key) => injector.Provide<ID, Closing<IC, IA>>(key),
            (injector, key) => injector.ProvideScoped<ID, Closing<IC, IA>>(key),
            (injector, key) => injector.ProvideTransient<ID, Closing<IC, IA>>(key)),
        Site.Of<ID, Closing<IEnumerable<IC>>>(
            Style.Wired,
            (injector, key) => injector.Provide<ID, Closing<IEnumerable<IC>>>(key),
            (injector, key) => injector.ProvideScoped<ID, Closing<IEnumerable<IC>>>(key),
            (injector, key) => injector.ProvideTransient<ID, Closing<IEnumerable<IC>>>(key)),
        Site.Of<ID, Plain<IEnumerable<IB>, IC>>(
            Style.Wired,
            (injector, key) => injector.Provide<ID, Plain<IEnumerable<IB>, IC>>(key),
            (injector, key) => injector.ProvideScoped<ID, Plain<IEnumerable<IB>, IC>>(key),
            (injector, key) => injector.ProvideTransient<ID, Plain<IEnumerable<IB>, IC>>(key)),
        Site.Of<ID, ClosingKeyed<IC>>(
            Style.Wired,
            (injector, key) => injector.Provide<ID, ClosingKeyed<IC>>(key),
            (injector, key) => injector.ProvideScoped<ID, ClosingKeyed<IC>>(key),
            (injector, key) => injector.ProvideTransient<ID, ClosingKeyed<IC>>(key)),
    ];
}
