using Do.CompilerServices;

namespace Do;

/// <summary>A provider or decorator that is a lambda. It runs as written, on an injector that answers from the link's inputs.</summary>
/// <param name="definition">The lambda's definition.</param>
/// <param name="needs">What it declares. A decorator's last is the service that it wraps.</param>
/// <param name="inputs">A link for each. The lambda may itself change the injector, and then expects to see that.</param>
internal sealed class LambdaLink(Definition definition, Need[] needs, CheckedLink[] inputs) : Link
{
    private readonly Func<Injector, object?>? _provider = (definition as ProviderDefinition)?.Provider;
    private readonly Func<Injector, object, object?>? _decorator = (definition as DecoratorDefinition)?.Decorator;

    public override object? Make(ScopeRef scope, Frame frame, long path)
    {
        // The injector belongs to a frame, so the lambda needs one that begins with it.
        frame.PassOn(path);
        var own = path == Frame.Start ? frame : frame.Push(this);
        var view = own.View;
        (own.Lambda, view.Scope) = (this, scope.Scope);
        var inner = _provider is null ? Input(own, Inputs.Length - 1) : null;
        own.Reach(Frame.Start);
        var instance = (_provider is { } provider ? provider(view) : _decorator!(view, inner!)) ?? throw BuildErrors.Null(Trail.Asker(scope.Injector)!);
        (own.Lambda, view.Scope) = (null, null!);
        if (own != frame)
        {
            own.Pop();
        }

        return instance;
    }

    /// <summary>Answers a call on the frame's injector. The result is null if the key is missing.</summary>
    public object? Supply(Frame frame, ServiceType type, object? name, bool isAll = false)
    {
        for (var i = 0; i < needs.Length; i++)
        {
            ref var need = ref needs[i];
            if (need.Key.Type == type && Equals(need.Key.Name, name) && (need.Kind == NeedKind.All) == isAll)
            {
                return Input(frame, i);
            }
        }

        return isAll ? null : Resolver.TryInvoke(Resolver.Lasting(frame.View), new(type, name));
    }

    /// <summary>The same for an async call, whose error goes into a task and so never reaches the guard above.</summary>
    public object? SupplyGuarded(Frame frame, ServiceType type, object? name, bool isAll = false)
    {
        try
        {
            return Supply(frame, type, name, isAll);
        }
        catch (Exception error)
        {
            var failure = Linked.Abandon(frame, frame.View.Scope.Injector, error);
            frame.Reach(Frame.Start);
            throw failure;
        }
    }

    private object? Input(Frame frame, int index)
    {
        var instance = inputs[index].Make(new(frame.View.Scope), frame, (Frame.Start << Bits) | (long)index);
        frame.Reach(Frame.Start);
        return instance;
    }
}
