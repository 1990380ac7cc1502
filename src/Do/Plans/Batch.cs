using System.Runtime.CompilerServices;

namespace Do;

/// <summary>
/// The first services of a scope, built in one go without claims or nodes. That is sound for an inert <see cref="Plan"/>: nobody can
/// tell that it ran, so a batch that loses a race is dropped. One thread fills it, before the scope has it.
/// Most scopes close with no more than this; for any other use, <see cref="NodeList"/> turns it into nodes.
/// </summary>
internal sealed class Batch(Scope scope, Plan[] members)
{
    private const int MostMembers = 6;

    private Instances _instances;
    private int _stopped;

    public Scope Scope { get; } = scope;

    public int Count => members.Length;

    /// <summary>The plan's parts, each before its users, and then itself. Null if they are too many or need more than a plain disposal.</summary>
    public static Plan[]? MembersOf(Plan plan)
    {
        Plan[] members = [.. plan.Parts.SelectMany(part => part.Members ?? []).DistinctBy(member => member.Binding), plan];
        return members.Length <= MostMembers && Array.TrueForAll(plan.Parts, part => part.Members is not null)
            && plan.Binding is { Hooks: HookKinds.None or HookKinds.Dispose, Definition.Options.Ownership: Ownership.Default }
            ? members
            : null;
    }

    public static object? TryBuild(Injector from, Scope scope, Plan plan)
    {
        var members = plan.Members!;
        var batch = new Batch(scope, members);
        var view = new Injector(batch, from.Table);
        object? instance = null;
        for (var i = 0; i < members.Length; i++)
        {
            batch._instances[i] = instance = members[i].Provider!(view);
        }

        using (scope.Gate.Enter())
        {
            if (!scope.Nodes.IsEmpty || !PlannedBuilds.Holds(plan, scope))
            {
                return null;
            }

            scope.Nodes.Begin(batch);
            return instance;
        }
    }

    public object? Find(Binding binding)
    {
        for (var i = 0; i < members.Length; i++)
        {
            if (members[i].Binding == binding)
            {
                return _instances[i];
            }
        }

        return null;
    }

    /// <summary>The member at the index if it is to be disposed. The last built has the highest.</summary>
    public (Binding Binding, IDisposable? Instance) DisposableAt(int index) =>
        (members[index].Binding, members[index].Binding.Hooks == HookKinds.Dispose ? (IDisposable?)_instances[index] : null);

    /// <summary>Notes that a member is being disposed, so that another's <c>Dispose</c> cannot invoke it.</summary>
    public void MarkStopped(int index)
    {
        _stopped |= 1 << index;
        if (Scope.Nodes.Batch is null)
        {
            Scope.Nodes.Latest(members[index].Binding, Lifetime.Scoped)?.State = NodeState.Stopped;
        }
    }

    /// <summary>Makes the nodes that the general path would have, and returns the newest.</summary>
    public Node ToNodes()
    {
        var nodes = new Node[members.Length];
        for (var i = 0; i < nodes.Length; i++)
        {
            var node = nodes[i] = Node.NewPlanned(Scope, members[i].Binding, null, members[i].Singletons);
            foreach (var part in members[i].Parts)
            {
                node.Dependencies.Add(nodes.First(built => built.Binding == part.Binding));
            }

            (node.Value, node.Order, node.Owned) = (_instances[i], i + 1, members[i].Binding.Hooks);
            (node.Next, node.State) = (i == 0 ? null : nodes[i - 1], (_stopped & (1 << i)) == 0 ? NodeState.Live : NodeState.Stopped);
        }

        return nodes[^1];
    }

    [InlineArray(MostMembers)]
    private struct Instances
    {
        private object? _first;
    }
}
