using Do;

namespace BlazorConsumer;

internal static class Registrations
{
    public static void Add(Injector injector)
    {
        injector.Provide<Theme>();
        injector.ProvideScoped<Toasts>();
        injector.Provide((_, token) => Store.OpenAsync(token));
        injector.Provide<Cart>();
        injector.ProvideScoped(async (i, token) => new Draft(await i.InvokeAsync<Store>(token)));
    }
}
