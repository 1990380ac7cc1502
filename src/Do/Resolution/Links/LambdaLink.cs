using Do.CompilerServices;

namespace Do;

/// <summary>A provider or decorator that is a lambda. It runs as written, on an injector that answers from the link's inputs.</summary>
/// <param name="definition">The lambda's definition.</param>
/// <param name="needs">What it declares, in the order of the inputs. A decorator has one more input, the service that it wraps.</param>
internal sealed class LambdaLink(Definition definition, Need[] needs) : Link
{
    private readonly Func<Injector, object?>? _provider = (definition as ProviderDefinition)?.Provider;
    private readonly Func<Injector, object, object?>? _decorator = (definition as DecoratorDefinition)?.Decorator;

    /// <summary>The input that answers a call on the frame's injector, or null if the call was not declared.</summary>
    public static Link? Find(Frame frame, ServiceType type, object? name, bool isAll = false) =>
        frame.Work is LambdaLink link ? link.Find(type, name, isAll) : null;

    public override object? Make(Injector scope, Frame caller)
    {
        var frame = caller.Enter(this);
        frame.Scope = scope;
        var instance = (_provider is { } provider ? provider(frame.View) : _decorator!(frame.View, Inputs[^1].Instance ?? Inputs[^1].Make(scope, frame)!))
            ?? throw BuildErrors.Null(Trail.Asker(scope)!);
        frame.Scope = null;
        frame.Leave();
        return instance;
    }

    private Link? Find(ServiceType type, object? name, bool isAll)
    {
        for (var i = 0; i < needs.Length; i++)
        {
            ref var need = ref needs[i];
            if (need.Key.Type == type && Equals(need.Key.Name, name) && (need.Kind == NeedKind.All) == isAll)
            {
                return Inputs[i];
            }
        }

        return null;
    }
}
