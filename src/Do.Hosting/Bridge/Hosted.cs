using Microsoft.Extensions.DependencyInjection;

namespace Do;

/// <summary>One of the host's services, and how to ask for it.</summary>
internal sealed class Hosted(HostBridge? bridge, ServiceKey key, Lifetime lifetime, Type type) : HostDefinition(key, lifetime)
{
    private readonly ServiceDescriptor? _descriptor;
    private readonly object? _instance;
    private readonly object? _name = key.Name;
    private readonly bool _isConstructed;

    // The last types that it gave without hooks and with them, which saves testing each instance.
    private Type? _plain;
    private Type? _hooked;

    public Hosted(HostBridge? bridge, ServiceKey key, ServiceDescriptor descriptor, Type type, object? name)
        : this(bridge, key, descriptor.Lifetime switch { ServiceLifetime.Singleton => Lifetime.Singleton, ServiceLifetime.Scoped => Lifetime.Scoped, _ => Lifetime.Transient }, type)
        => (_descriptor, _instance, _name, _isConstructed) = (descriptor, Catalog.InstanceOf(descriptor), name, Catalog.ImplementationOf(descriptor) is not null);

    /// <summary>The type of the members, if it is a collection.</summary>
    public Type? Element { get; init; }

    /// <summary>Whether the host's single answer is one of the injector's members, so that this can only be had from the collection.</summary>
    public bool IsBehindMember { get; init; }

    /// <summary>Where the injector's registration is filed, if this took its key.</summary>
    public ServiceKey? Replaced { get; init; }

    /// <summary>Whether it was found to invoke its own key, and there is no telling its calls from others.</summary>
    public bool InvokesItself { get; set; }

    public bool IsMarked => _descriptor is Replacements.Marked;

    public override bool IsFromOpenGeneric => _descriptor?.ServiceType.IsGenericTypeDefinition == true;

    public override bool IsConstant => base.IsConstant && !InvokesItself;

    public override bool IsOnePerScope => Lifetime == Lifetime.Scoped && Element is null && Replaced is null;

    public override bool MayHoldServices => _instance is null && type.Namespace is not ("Microsoft.Extensions.Logging" or "Microsoft.Extensions.Options" or "Microsoft.Extensions.Configuration");

    public override object? Get(Scope scope, Injector? from, HostThread thread) => Replaced is null ? Ask(scope, from, thread) : Replacements.Ask(this, from ?? scope.Injector);

    public object? Ask(Scope scope, Injector? from, HostThread thread)
    {
        if (bridge?.IsAttached != true)
        {
            throw BridgeErrors.NotBuilt(Step.PathOf(Trail.Asker(from ?? scope.Injector)));
        }

        // A singleton is the same from anywhere, so it is no reason to open a host scope, or to wait for one's lock.
        var link = scope.Parent is null || Lifetime == Lifetime.Singleton ? bridge.Root : ScopeLink.ForDoScope(bridge, scope);
        var instance = link.IsLockedBy(thread) ? Get(link.Provider) : AskWithCare(link, from ?? scope.Injector);
        if (instance is not null && instance.GetType() == _hooked)
        {
            Receive(link, instance, thread);
        }
        else if (instance is not null && instance.GetType() != _plain)
        {
            Note(link, instance, thread);
        }

        return instance;
    }

    // A caller that is no part of a build holds nobody up.
    private object? AskWithCare(ScopeLink link, Injector from) =>
        Trail.Asker(from) is { Build: not null } asker
            ? link.Crossings.Call(asker, () => Get(link.Provider))
            : Get(link.Provider);

    private object? Get(IServiceProvider provider)
    {
        // Microsoft's scope validation files every instance under its type's unnamed key, and refuses it to the root if that key is scoped.
        if (_name is not null && _instance is not null)
        {
            return _instance;
        }

        if (!IsBehindMember)
        {
            return _name is null ? provider.GetService(type) : ((IKeyedServiceProvider)provider).GetKeyedService(type, _name);
        }

        var members = (System.Collections.IEnumerable)provider.GetRequiredService(Catalog.TypeOf(Key.Type.Accept(CollectorReader.Instance).Enumerable));
        return bridge!.Catalog.Align(type, null, members.Cast<object?>()).LastOrDefault(member => member.Descriptor == _descriptor).Item;
    }

    private void Receive(ScopeLink link, object instance, HostThread thread)
    {
        if (link.Received(instance, _isConstructed) && thread.LateUser is { } user)
        {
            DisposalRules.CheckLate(link, this, instance, user);
        }
    }

    private void Note(ScopeLink link, object instance, HostThread thread)
    {
        // The host does not check what a factory returns, and the injector checks only what it unboxes.
        if (!Key.Type.IsInstance(instance) && !Catalog.TypeOf(Key.Type).IsValueType)
        {
            throw BridgeErrors.WrongClass(Step.PathOf(Trail.Asker(link.Scope.Injector)), Key, instance);
        }

        if (Element is not null)
        {
            var members = ((System.Collections.IEnumerable)instance).Cast<object?>().ToList();
            foreach (var (descriptor, item) in members.Exists(HasHooks) ? bridge!.Catalog.Align(Element, _name, members).Where(member => HasHooks(member.Item)) : [])
            {
                Receive(descriptor?.Lifetime == ServiceLifetime.Singleton ? bridge!.Root : link, item!, thread);
            }
        }
        else if (HasHooks(instance))
        {
            _hooked = instance.GetType();
            Receive(link, instance, thread);
        }
        else
        {
            _plain = instance.GetType();
        }

        static bool HasHooks(object? item) => item is not null && Hooks.Of(item) != HookKinds.None;
    }
}

internal sealed class CollectorReader : IServiceTypeVisitor<Collector>
{
    public static readonly CollectorReader Instance = new();

    public Collector Visit<T>()
        where T : notnull => Collector<T>.Instance;
}
