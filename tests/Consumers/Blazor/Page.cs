using Do;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;

namespace BlazorConsumer;

/// <summary>Uses each part of Do that might want a second thread, and shows a line for each: what it gave, or what it threw.</summary>
internal sealed class Page(IServiceProvider services) : ComponentBase
{
    private readonly List<string> _lines = [];
    private bool _isDone;

    private Injector Scope => services.GetRequiredService<Injector>();

    private Injector Root => services.GetRequiredService<Shell>().Root;

    protected override async Task OnInitializedAsync()
    {
        Cart? cart = null;
        await ShowAsync("scoped", () =>
        {
            var toasts = services.GetRequiredService<Toasts>();
            return new($"{ReferenceEquals(toasts, Scope.Invoke<Toasts>())}, at {new Uri(toasts.Navigation.Uri).AbsolutePath}");
        });
        await ShowAsync("singleton", () => new($"{services.GetRequiredService<Theme>() == Root.Invoke<Theme>()}"));
        await ShowAsync("async singleton", async () =>
        {
            cart = await Root.InvokeAsync<Cart>();
            return $"{cart.Store == services.GetRequiredService<Store>()}";
        });
        await ShowAsync("async scoped", async () => $"{(await Scope.InvokeAsync<Draft>()).Store == cart?.Store}");
        await ShowAsync("health", async () =>
            string.Join(", ", (await Root.HealthCheckAsync()).Entries.Select(entry => $"{entry.Key} {entry.Value.Status} {entry.Value.Description}")));
        await ShowAsync("shutdown", async () =>
        {
            // A host of its own, since the page still needs the one that renders it.
            var provider = new ServiceCollection().AddDo(Registrations.Add).BuildServiceProvider();
            var injector = provider.GetRequiredService<Injector>();
            var store = (await injector.InvokeAsync<Cart>()).Store;
            (await injector.ShutdownAsync()).ThrowIfFailed();
            await provider.DisposeAsync();
            return string.Join(", ", store.Stops);
        });
        _isDone = true;
    }

    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        builder.OpenElement(0, "pre");
        builder.AddAttribute(1, "data-done", _isDone);
        builder.AddContent(2, string.Join('\n', _lines));
        builder.CloseElement();
    }

    private async Task ShowAsync(string name, Func<ValueTask<string>> check)
    {
        try
        {
            _lines.Add($"{name}: {await check()}");
        }
        catch (Exception error)
        {
            _lines.Add($"{name}: {error}");
        }

        // If a later check freezes the page, the console still shows how far it got.
        Console.WriteLine(_lines[^1]);
    }
}
