using Microsoft.Extensions.DependencyInjection;

namespace Do;

/// <summary>
/// Gives a factory of the host that invokes the very key that it replaced the injector's registration, and not itself. Where the
/// collection can be changed last, the factory is wrapped to say when it runs. Elsewhere it gives itself away by being entered twice.
/// </summary>
internal static class Replacements
{
    [ThreadStatic]
    private static Running? _running;

    /// <summary>Wraps each factory that has taken a key from the injector.</summary>
    public static void Mark(IServiceCollection services, Exports exports)
    {
        var catalog = exports.Catalog;
        foreach (var export in exports.All.Where(export => exports.Filed[export.Index]?.Name is ReplacedName && export.Answer is not null).DistinctBy(export => export.Key))
        {
            if (catalog.Winner(export.Type, export.Key.Name) is { } winner && exports.Of(winner) is null && winner.ServiceKey != KeyedService.AnyKey
                && (winner.IsKeyedService ? winner.KeyedImplementationFactory : winner.ImplementationFactory is { } plain ? (provider, _) => plain(provider) : null) is { } factory)
            {
                services[services.IndexOf(winner)] = new Marked(winner, (provider, name) => Run(export.Key, isSure: true, () => factory(provider, name))!);
            }
        }
    }

    public static Binding? Find(Binding binding)
    {
        if (binding.Definition is not Hosted { Replaced: { } replaced } hosted)
        {
            return null;
        }

        var running = _running;
        while (running is not null && running.Key != hosted.Key)
        {
            running = running.Outer;
        }

        // A singleton's factory runs once, so whoever calls after that is somebody else.
        return running is { IsSure: false } ? throw new EnteredTwiceException()
            : running is not null || hosted is { InvokesItself: true, Lifetime: not Lifetime.Singleton } ? binding.Scope.Registry!.Find(replaced)
            : null;
    }

    public static object? Ask(Hosted hosted, Injector from)
    {
        // A provider is surely not the factory. Any other caller may be, and then this starts the factory a second time.
        var isSure = hosted.IsMarked || Trail.Asker(from)?.Parent is { Kind: StepKind.Build or StepKind.Bare, Binding.IsHosted: false };
        try
        {
            return Run(hosted.Key, isSure, () => hosted.Ask(from.Scope, from, Trail.Current));
        }
        catch (EnteredTwiceException) when (!isSure)
        {
            hosted.InvokesItself = true;
            return Resolver.Invoke(from, hosted.Key.Type, hosted.Replaced!.Value.Name);
        }
    }

    private static object? Run(ServiceKey key, bool isSure, Func<object?> work)
    {
        var running = _running = new(key, isSure, _running);
        try
        {
            return work();
        }
        finally
        {
            _running = running.Outer;
        }
    }

    public sealed class Marked(ServiceDescriptor original, Func<IServiceProvider, object?, object> factory)
        : ServiceDescriptor(original.ServiceType, original.ServiceKey, factory, original.Lifetime);

    private sealed record Running(ServiceKey Key, bool IsSure, Running? Outer);

    private sealed class EnteredTwiceException : InvalidOperationException;
}
