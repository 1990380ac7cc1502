using System.ComponentModel;

namespace Do.CompilerServices;

/// <summary>
/// For generated code: one key, looked up once. It gives its service as <c>Instance ?? Make(scope, frame, path)</c>.
/// A link never changes once it is in use, and holds until the root's registrations or singletons do.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Link
{
    /// <summary>The service, if it is a singleton.</summary>
    public object? Instance { get; private protected init; }

    /// <summary>Null for a collection, and for an optional service that is missing.</summary>
    internal Binding? Binding { get; private set; }

    internal Link[] Inputs { get; private set; } = [];

    internal LinkTraits Traits { get; private set; }

    internal int Height { get; private set; }

    /// <summary>How many bits of a path tell its inputs apart. Generated code counts them the same way.</summary>
    internal int Bits { get; private set; }

    /// <summary>How many bits the longest path below it takes.</summary>
    internal int Reach { get; private set; }

    internal int Epoch { get; set; }

    /// <summary>Returns the scope's instance of the service, or builds one.</summary>
    /// <param name="scope">The scope to build in.</param>
    /// <param name="frame">The frame that the link runs in.</param>
    /// <param name="path">Where it is in that frame.</param>
    public abstract object? Make(ScopeRef scope, Frame frame, long path);

    /// <summary>What a user of this link depends on in the scope. Without an instance that others share, that is its registration and its inputs.</summary>
    internal virtual void AddEdges(Scope scope, List<Node> edges, HashSet<Link> seen)
    {
        if (Binding is not null)
        {
            edges.Add(Binding.Token);
        }

        AddInputEdges(scope, edges, seen);
    }

    internal void AddInputEdges(Scope scope, List<Node> edges, HashSet<Link> seen)
    {
        foreach (var input in Inputs.Where(seen.Add))
        {
            input.AddEdges(scope, edges, seen);
        }
    }

    internal Link Of(Binding? binding, LinkTraits traits, params Link[] inputs)
    {
        (Binding, Inputs, Traits, Height) = (binding, inputs, traits, 1);
        Bits = inputs.Length <= 2 ? 1 : System.Numerics.BitOperations.Log2((uint)inputs.Length - 1) + 1;
        foreach (var input in inputs)
        {
            Traits |= input.Traits & LinkTraits.Inherited;
            Height = Math.Max(Height, input.Height + 1);
            Reach = this is HeldLink ? 0 : Math.Max(Reach, input.Reach + Bits);
        }

        return this;
    }
}

[Flags]
internal enum LinkTraits
{
    None = 0,

    /// <summary>It reaches a scoped service.</summary>
    NeedsScope = 1,

    /// <summary>It reaches a transient that may need an owner.</summary>
    Keeps = 2,

    /// <summary>It reaches a provider that takes the tracked path.</summary>
    Tracks = 4,

    Inherited = NeedsScope | Keeps | Tracks,

    /// <summary>It takes the tracked path itself when it is invoked from a scope.</summary>
    TrackedInScope = 8,

    /// <summary>It does so when it is invoked from the root.</summary>
    TrackedInRoot = 16,
}
