using System.ComponentModel;

namespace Do.CompilerServices;

/// <summary>
/// For generated code: what is known of the registrations in one source file, by call site. Registering only stores the
/// table and the site's number, so a site's code is not compiled or run until its service is built or validated.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class WiringTable : IDeclarations, ILinkSource
{
    /// <summary>What the site's provider invokes. Asked for a wired site with bit 30 flipped, it may give the class that is built.</summary>
    public abstract Need[] Needs(int site);

    /// <summary>Only the generator of Do 0.1 writes this. It is not read.</summary>
    public virtual bool IsInert(int site) => false;

    /// <summary>Only the generator of Do 0.1 writes this. It is not read.</summary>
    public virtual Func<Injector, object>? Provider(int site) => null;

    /// <summary>Builds a wired site's service from what the injector supplied for each of its <see cref="Needs"/>.</summary>
    public virtual object? Construct(int site, Injector injector, object?[] awaited) => null;

    /// <summary>Only the generator of Do 0.1 writes this. It is not read.</summary>
    public virtual Chain? CreateChain(int site) => null;

    /// <summary>What the site's lambda is known to return.</summary>
    public virtual Yield Yields(int site) => Yield.Unknown;

    /// <summary>A new link that builds the site's service from a link for each of its <see cref="Needs"/>, if it has such a class.</summary>
    public virtual Link? CreateLink(int site, Link[] inputs) => null;

    /// <summary>Registers a wired service.</summary>
    // Through key.Untyped, a fresh process would do more generic lookups for each service.
    public Registration<T> Provide<T>(int site, Injector injector, NamedKey<T> key, Lifetime lifetime, string file, int line)
        where T : notnull => new(Registrar.Add(injector, Declare(site, new WiredDefinition(new(ServiceType<T>.Instance, key.Name), lifetime, new(file, line)))));

    /// <summary>Registers a lambda.</summary>
    public Registration<T> Provide<T>(int site, Injector injector, NamedKey<T> key, Func<Injector, T> provider, Lifetime lifetime, string file, int line)
        where T : notnull => new(Registrar.Add(injector, Declare(site, ProviderDefinition.Of(key, lifetime, new(file, line), provider))));

    /// <summary>Registers an async lambda.</summary>
    public Registration<T> Provide<T>(
        int site, Injector injector, NamedKey<T> key, Func<Injector, CancellationToken, Task<T>> provider, Lifetime lifetime, string file, int line)
        where T : notnull => new(Registrar.Add(injector, Declare(site, ProviderDefinition.Of(key, lifetime, new(file, line), provider))));

    /// <summary>Overrides with a wired service.</summary>
    public IDisposable Override<T>(int site, Injector injector, NamedKey<T> key, string file, int line)
        where T : notnull => OverrideHandle.Apply(injector, Declare(site, new WiredDefinition(key.Untyped, default, new(file, line))));

    /// <summary>Overrides with a lambda.</summary>
    public IDisposable Override<T>(int site, Injector injector, NamedKey<T> key, Func<Injector, T> provider, string file, int line)
        where T : notnull => OverrideHandle.Apply(injector, Declare(site, ProviderDefinition.Of(key, default, new(file, line), provider)));

    /// <summary>Overrides with an async lambda.</summary>
    public IDisposable Override<T>(int site, Injector injector, NamedKey<T> key, Func<Injector, CancellationToken, Task<T>> provider, string file, int line)
        where T : notnull => OverrideHandle.Apply(injector, Declare(site, ProviderDefinition.Of(key, default, new(file, line), provider)));

    /// <summary>Decorates with a lambda.</summary>
    public void Decorate<T>(int site, Injector injector, NamedKey<T> key, Func<Injector, T, T> decorator, string file, int line)
        where T : notnull => Decoration.Add(injector, (DecoratorDefinition)Declare(site, DecoratorDefinition.Of(key, new(file, line), decorator)));

    /// <summary>Decorates with a wired class.</summary>
    public void Decorate<T>(int site, Injector injector, NamedKey<T> key, string file, int line)
        where T : notnull => Decoration.Add(injector, new(key.Untyped, new(file, line), null) { Table = this, Site = site });

    private Definition Declare(int site, Definition definition)
    {
        (definition.Table, definition.Site) = (this, site);
        return definition;
    }
}
