using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Do;

/// <summary>One of the injector's public registrations, as the host's collection has it.</summary>
/// <param name="index">Its number, by which each provider finds its own binding for it.</param>
/// <param name="key">The key that it was registered under.</param>
/// <param name="built">The class that it was registered with, if that is known.</param>
internal sealed class Export(int index, ServiceKey key, ServiceType? built) : IServiceTypeVisitor<Export.Factories?>
{
    public int Index { get; } = index;

    public ServiceKey Key { get; } = key;

    /// <summary>The host's name for it.</summary>
    public object? Name { get; } = key.GivenName;

    public Type Type { get; } = Catalog.TypeOf(key.Type);

    public Lifetime Lifetime { get; private set; }

    /// <summary>A value that is given to the host ready-made, the one way in which the host does not dispose it, and sees its class.</summary>
    public object? Constant { get; private set; }

    /// <summary>The descriptor that answers for its key. A <c>Unique()</c> member has none.</summary>
    public ServiceDescriptor? Answer { get; private set; }

    /// <summary>The descriptor that is only there for the host's collection of the type.</summary>
    public ServiceDescriptor? Member { get; private set; }

    /// <summary>The host's own registration, which this one decorates or overrides.</summary>
    public ServiceDescriptor? Original { get; init; }

    /// <summary>A copy of that under a key of its own, from which a decorator gets what it wraps.</summary>
    public ServiceDescriptor? Inner { get; set; }

    /// <summary>Whether its instance may keep the injector, once that has been looked up.</summary>
    public bool? MayInvokeLate { get; set; }

    public IEnumerable<ServiceDescriptor> Descriptors => new[] { Answer, Member }.OfType<ServiceDescriptor>();

    public void Describe(Lifetime lifetime, object? constant)
    {
        (Lifetime, Constant) = (lifetime, constant);
        Answer = Key.Name is UniqueName ? null : NewDescriptor(Key.Name);

        // A host starts only the hosted services that have no key.
        Member = Key.Name is UniqueName || (Key.Name is not null && Type == typeof(IHostedService)) ? NewDescriptor(null) : null;
    }

    public ServiceDescriptor NewDescriptor(object? name)
    {
        var lifetime = Lifetime switch { Lifetime.Singleton => ServiceLifetime.Singleton, Lifetime.Scoped => ServiceLifetime.Scoped, _ => ServiceLifetime.Transient };
        var (plain, keyed) = built?.Accept(this) ?? Visit<object>()!;
        return Constant is not null ? new(Type, name, Constant) : name is null ? new(Type, plain, lifetime) : new(Type, name, keyed, lifetime);
    }

    public Factories? Visit<T>()
        where T : notnull => typeof(T).IsValueType ? null : new Supplier<T>(this).Factories;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private object Supply(IServiceProvider provider) =>
        Trail.Current is var thread && thread.Offer.Request == this ? thread.Offer.Instance : ScopeLink.Of(provider, Lifetime == Lifetime.Scoped, thread).HandOut(this, thread);

    internal sealed record Factories(Func<IServiceProvider, object> Plain, Func<IServiceProvider, object?, object> Keyed);

    /// <summary>
    /// <c>TryAddEnumerable</c> takes the result type of a factory's delegate for the class of its member. The type is only a label:
    /// after an override the instance has another.
    /// </summary>
    private sealed class Supplier<T>(Export export)
    {
        public Factories Factories => new(
            (Func<IServiceProvider, object>)(object)new Func<IServiceProvider, T>(Supply),
            (Func<IServiceProvider, object?, object>)(object)new Func<IServiceProvider, object?, T>(Supply));

        [MethodImpl(MethodImplOptions.NoInlining)]
        private T Supply(IServiceProvider provider) => Unchecked.Pose<T>(export.Supply(provider));

        [MethodImpl(MethodImplOptions.NoInlining)]
        private T Supply(IServiceProvider provider, object? _) => Unchecked.Pose<T>(export.Supply(provider));
    }
}
