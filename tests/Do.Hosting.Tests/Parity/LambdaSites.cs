namespace Do.Hosting.Tests.Parity;

/// <summary>Lambdas that the generator can read, which takes closed types and a call for each lifetime.</summary>
internal static class LambdaSites
{
    public static readonly Recipe[] All =
    [
        Site.Of<IA, Plain>(
            Style.Lambda,
            (injector, key) => injector.Provide<IA>(key, _ => new Plain()),
            (injector, key) => injector.ProvideScoped<IA>(key, _ => new Plain()),
            (injector, key) => injector.ProvideTransient<IA>(key, _ => new Plain())),
        Site.Of<IA, Closing>(
            Style.Lambda,
            (injector, key) => injector.Provide<IA>(key, _ => new Closing()),
            (injector, key) => injector.ProvideScoped<IA>(key, _ => new Closing()),
            (injector, key) => injector.ProvideTransient<IA>(key, _ => new Closing())),
        Site.Of<IB, Plain<IA>>(
            Style.Lambda,
            (injector, key) => injector.Provide<IB>(key, i => new Plain<IA>(i.Invoke<IA>())),
            (injector, key) => injector.ProvideScoped<IB>(key, i => new Plain<IA>(i.Invoke<IA>())),
            (injector, key) => injector.ProvideTransient<IB>(key, i => new Plain<IA>(i.Invoke<IA>()))),
        Site.Of<IB, Closing<IA>>(
            Style.Lambda,
            (injector, key) => injector.Provide<IB>(key, i => new Closing<IA>(i.Invoke<IA>())),
            (injector, key) => injector.ProvideScoped<IB>(key, i => new Closing<IA>(i.Invoke<IA>())),
            (injector, key) => injector.ProvideTransient<IB>(key, i => new Closing<IA>(i.Invoke<IA>()))),
        Site.Of<IB, ClosingKeyed<IA>>(
            Style.Lambda,
            (injector, key) => injector.Provide<IB>(key, i => new ClosingKeyed<IA>(i.Invoke<IA>(Slot.OnlyName))),
            (injector, key) => injector.ProvideScoped<IB>(key, i => new ClosingKeyed<IA>(i.Invoke<IA>(Slot.OnlyName))),
            (injector, key) => injector.ProvideTransient<IB>(key, i => new ClosingKeyed<IA>(i.Invoke<IA>(Slot.OnlyName)))),
        Site.Of<IC, Closing<IB>>(
            Style.Lambda,
            (injector, key) => injector.Provide<IC>(key, i => new Closing<IB>(i.Invoke<IB>())),
            (injector, key) => injector.ProvideScoped<IC>(key, i => new Closing<IB>(i.Invoke<IB>())),
            (injector, key) => injector.ProvideTransient<IC>(key, i => new Closing<IB>(i.Invoke<IB>()))),
        Site.Of<IC, Plain<IB, IA>>(
            Style.Lambda,
            (injector, key) => injector.Provide<IC>(key, i => new Plain<IB, IA>(i.Invoke<IB>(), i.Invoke<IA>())),
            (injector, key) => injector.ProvideScoped<IC>(key, i => new Plain<IB, IA>(i.Invoke<IB>(), i.Invoke<IA>())),
            (injector, key) => injector.ProvideTransient<IC>(key, i => new Plain<IB, IA>(i.Invoke<IB>(), i.Invoke<IA>()))),
        Site.Of<IC, Closing<IEnumerable<IB>>>(
            Style.Lambda,
            (injector, key) => injector.Provide<IC>(key, i => new Closing<IEnumerable<IB>>(i.Invoke<IEnumerable<IB>>())),
            (injector, key) => injector.ProvideScoped<IC>(key, i => new Closing<IEnumerable<IB>>(i.Invoke<IEnumerable<IB>>())),
            (injector, key) => injector.ProvideTransient<IC>(key, i => new Closing<IEnumerable<IB>>(i.Invoke<IEnumerable<IB>>()))),
        Site.Of<IC, ClosingOptional<IB>>(
            Style.Lambda,
            (injector, key) => injector.Provide<IC>(key, i => new ClosingOptional<IB>(i.TryInvoke<IB>(out var found) ? found : null)),
            (injector, key) => injector.ProvideScoped<IC>(key, i => new ClosingOptional<IB>(i.TryInvoke<IB>(out var found) ? found : null)),
            (injector, key) => injector.ProvideTransient<IC>(key, i => new ClosingOptional<IB>(i.TryInvoke<IB>(out var found) ? found : null))),
        Site.Of<ID, Plain<IC>>(
            Style.Lambda,
            (injector, key) => injector.Provide<ID>(key, i => new Plain<IC>(i.Invoke<IC>())),
            (injector, key) => injector.ProvideScoped<ID>(key, i => new Plain<IC>(i.Invoke<IC>())),
            (injector, key) => injector.ProvideTransient<ID>(key, i => new Plain<IC>(i.Invoke<IC>()))),
        Site.Of<ID, Closing<IB, IC>>(
            Style.Lambda,
            (injector, key) => injector.Provide<ID>(key, i => new Closing<IB, IC>(i.Invoke<IB>(), i.Invoke<IC>())),
            (injector, key) => injector.ProvideScoped<ID>(key, i => new Closing<IB, IC>(i.Invoke<IB>(), i.Invoke<IC>())),
            (injector, key) => injector.ProvideTransient<ID>(key, i => new Closing<IB, IC>(i.Invoke<IB>(), i.Invoke<IC>()))),
        Site.Of<ID, PlainKeyed<IC>>(
            Style.Lambda,
            (injector, key) => injector.Provide<ID>(key, i => new PlainKeyed<IC>(i.Invoke<IC>(Slot.OnlyName))),
            (injector, key) => injector.ProvideScoped<ID>(key, i => new PlainKeyed<IC>(i.Invoke<IC>(Slot.OnlyName))),
            (injector, key) => injector.ProvideTransient<ID>(key, i => new PlainKeyed<IC>(i.Invoke<IC>(Slot.OnlyName)))),
    ];

    /// <summary>What <see cref="Decorate"/> invokes: the service type before the decorated one.</summary>
    public static Need[] DecoratorNeeds(Service service) => service.Level == 0 ? [] : [new(new(Service.All[service.Level - 1]))];

    public static void Decorate(Injector injector, Step step)
    {
        switch (step.Key.Service.Level)
        {
            case 0:
                injector.Decorate<IA>(Service.KeyOf<IA>(step), (_, inner) => step.Make(inner));
                break;
            case 1:
                injector.Decorate<IB>(Service.KeyOf<IB>(step), (i, inner) => step.Make(inner, i.Invoke<IA>()));
                break;
            case 2:
                injector.Decorate<IC>(Service.KeyOf<IC>(step), (i, inner) => step.Make(inner, i.Invoke<IB>()));
                break;
            default:
                injector.Decorate<ID>(Service.KeyOf<ID>(step), (i, inner) => step.Make(inner, i.Invoke<IC>()));
                break;
        }
    }
}
