using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Do.CompilerServices;

/// <summary>
/// For generated code: builds a wired transient and the wired transients below it in one method. An instance serves one
/// binding, as its shortcut. It holds for one version of the root's registrations, in which every part is still the
/// registration that the generator saw, has no hooks, and would take its own shortcut. Otherwise the plain provider runs.
/// </summary>
/// <param name="isTraced">Whether <see cref="Build"/> calls <see cref="Enter"/>.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Chain(bool isTraced)
{
    private const int NoVersion = -1;

    private readonly Lock _linking = new();
    private Link[] _links = [];
    private Registry _registry = null!;
    private int _height;
    private Func<Injector, object> _provider = null!;

    // Written under the lock, after the links that it vouches for.
    private volatile int _linkedVersion = NoVersion;
    private volatile int _brokenVersion = NoVersion;

    /// <summary>Builds the service.</summary>
    public abstract object Build(Injector injector);

    internal Func<Injector, object> Attach(Binding binding, Func<Injector, object> provider)
    {
        (_registry, _provider) = (binding.Scope.Tree.Registry, provider);
        _height = _links.Max(link => link.Path.Length);
        return isTraced ? BuildTraced : Build;
    }

    /// <summary>Adds a link: a transient that is built in place for the parent link, or for the service itself if that is -1.</summary>
    protected void AddPart<T>(NamedKey<T> key, int parent, WiringTable table, int site)
        where T : notnull => _links = [.. _links, new(key.Untyped, new(table, site), [.. parent < 0 ? [] : _links[parent].Path, _links.Length])];

    /// <summary>Adds a link: a singleton that must be built already.</summary>
    protected void AddSingleton<T>(NamedKey<T> key)
        where T : notnull => _links = [.. _links, new(key.Untyped, default, [])];

    /// <summary>Tells whether the chain may stand in for the providers of its parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool IsIntact(Injector injector) =>

        // With the root's table, the injector is open, shadows nothing and records no dependencies.
        injector.Table != BindingTable.None && (_linkedVersion == _registry.Version || TryLink());

    /// <summary>Gets a linked singleton if it is live.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool TryGet<T>(int link, [MaybeNullWhen(false)] out T service)
        where T : notnull
    {
        var binding = _links[link].Binding;
        var instance = binding.TypeId == Key<T>.Id ? binding.Instance : null;
        service = instance is null ? default : Unchecked.Cast<T>(instance);
        return instance is not null;
    }

    /// <summary>Builds the service by its plain provider.</summary>
    protected object Fallback(Injector injector) => _provider(injector);

    /// <summary>Puts a part's path on the trail, before code that may throw or invoke a service.</summary>
    protected void Enter(int link)
    {
        var trail = Trail.Current;
        foreach (var step in _links[link].Path)
        {
            trail.Push(trail.Depth, _links[step].Binding);
        }
    }

    /// <summary>Undoes <see cref="Enter"/>.</summary>
    protected void Leave(int link)
    {
        var trail = Trail.Current;
        Unwind(trail, trail.Depth - _links[link].Path.Length);
    }

    private static void Unwind(Trail trail, int depth)
    {
        while (trail.Depth > depth)
        {
            trail.Pop(trail.Depth - 1);
        }
    }

    // A part that throws is still on the trail, which gives the error the path that the part's own provider would.
    private object BuildTraced(Injector injector)
    {
        var trail = Trail.Current;
        var depth = trail.Depth;
        try
        {
            // Deeper than this, parts are tracked, which is how a loop through a constructor is found.
            return depth + _height <= trail.ShortcutDepth ? Build(injector) : _provider(injector);
        }
        catch (Exception error) when (BuildErrors.NeedsWrapping(error))
        {
            throw BuildErrors.Wrap(Trail.Asker(injector)!, error);
        }
        finally
        {
            Unwind(trail, depth);
        }
    }

    private bool TryLink()
    {
        var version = _registry.Version;
        if (version == _brokenVersion)
        {
            return false;
        }

        lock (_linking)
        {
            foreach (ref var link in _links.AsSpan())
            {
                if (_registry.Find(link.Key) is not { } binding || (link.IsPart && !link.Fits(binding.Definition)))
                {
                    _brokenVersion = version;
                    return false;
                }

                // A part that is not proven yet will be by the fallback, with no change of version.
                if (link.IsPart && binding.Shortcut is null)
                {
                    return false;
                }

                link.Binding = binding;
            }

            _linkedVersion = version;
            return true;
        }
    }

    private record struct Link(ServiceKey Key, Declaration Declaration, int[] Path)
    {
        public Binding Binding { get; set; } = Binding.Vacant;

        public readonly bool IsPart => Declaration.Table is not null;

        public readonly bool Fits(Definition definition) =>
            definition is WiredDefinition { Lifetime: Lifetime.Transient, Viewpoint: null, Options.HasHooks: false } && definition.Declaration == Declaration;
    }
}
