namespace Do;

/// <summary>
/// Orders the nodes of one scope so that each comes before its dependencies, and otherwise the last built comes first.
/// An edge made during a build always points to a node that finished earlier, so only later edges can reorder or form loops.
/// </summary>
internal sealed class ShutdownOrder
{
    private readonly Dictionary<Node, Vertex> _vertices;
    private readonly PriorityQueue<Vertex, int> _ready = new();

    // A path from a node that is held back, through its users.
    private readonly List<Edge> _walk = [];

    private ShutdownOrder(List<Node> nodes, (Node Source, Node Target)[] lateEdges)
    {
        _vertices = nodes.ToDictionary(node => node, node => new Vertex(node));

        // An edge is listed twice if its source made the call again after it had stopped.
        var ages = lateEdges.Distinct().Index().ToDictionary(edge => edge.Item, edge => edge.Index + 1);
        foreach (var node in nodes)
        {
            Connect(node, node.Owner, 0);
            foreach (var dependency in EdgesOf(node).Skip(1))
            {
                // An edge that points forwards and is not listed yet was added a moment ago.
                Connect(node, dependency, ages.GetValueOrDefault((node, dependency), dependency.Order > node.Order ? int.MaxValue - 1 : 0));

                // A provider that returns another's instance may have handed it its own dependencies.
                if (node.Owner != node)
                {
                    Connect(node.Owner, dependency, int.MaxValue);
                }
            }
        }
    }

    /// <summary>The owner of the node's instance, and then what it depends on. A value has no build that could record its <c>DependsOn</c>.</summary>
    public static IEnumerable<Node> EdgesOf(Node node) => Recorder.EdgesOf(node).Prepend(node.Owner).Concat(
        from need in node.Binding.IsValue ? node.Binding.Definition.Options.Prerequisites : []
        let target = Lookup.Find(node.Scope, node.Binding.Definition.Viewpoint, need.Key)
        let used = target is null || Aliases.Follow(target, node.Scope) is not { } end ? null : node.Scope.Nodes.Latest(end, end.Lifetime)
        where used is not null
        select used);

    /// <summary>The node and all that it rests on.</summary>
    public static HashSet<Node> ClosureOf(Node node)
    {
        HashSet<Node> closure = [node];
        var pending = new Stack<Node>(closure);
        while (pending.TryPop(out var next))
        {
            EdgesOf(next).Where(closure.Add).ToList().ForEach(pending.Push);
        }

        return closure;
    }

    /// <summary>The nodes that hold an instance, in the order to stop them.</summary>
    public static List<Node> Of(Scope scope)
    {
        List<Node> nodes;
        (Node, Node)[] lateEdges;
        bool isInBuildOrder;
        using (scope.Gate.Enter())
        {
            nodes = scope.Nodes.ToList().FindAll(node => node.State is not (NodeState.Building or NodeState.Discarded));
            lateEdges = scope.Rare?.LateEdges?.ToArray() ?? [];
            isInBuildOrder = lateEdges.Length == 0 && nodes.TrueForAll(node => node.Owner == node && node.Binding is not { IsValue: true, Definition.Options.Prerequisites: [_, ..] });
            if (!isInBuildOrder || scope.Tree.Options.ShutdownParallelism > 1)
            {
                Linked.WriteEdges(scope);
            }
        }

        nodes.Sort((left, right) => right.Order - left.Order);
        return isInBuildOrder ? nodes : new ShutdownOrder(nodes, lateEdges).Sort(nodes);
    }

    // Loops are broken in a pass of their own. Otherwise older nodes that are in no loop would overtake those that are.
    private List<Node> Sort(List<Node> newestFirst)
    {
        var closing = new List<Edge>();
        var order = Pass(newestFirst, closing);
        if (closing.Count == 0)
        {
            return order;
        }

        var broken = closing.ToHashSet();
        foreach (var vertex in _vertices.Values)
        {
            vertex.IsDone = false;
            vertex.Out.RemoveAll(broken.Contains);
            vertex.Out.ForEach(edge => (edge.IsDropped, edge.Target.Users) = (false, edge.Target.Users + 1));
        }

        return Pass(newestFirst, closing);
    }

    private List<Node> Pass(List<Node> newestFirst, List<Edge> closing)
    {
        var order = new List<Node>(newestFirst.Count);
        _ready.EnqueueRange(_vertices.Values.Where(vertex => vertex.Users == 0).Select(vertex => (vertex, -vertex.Node.Order)));
        foreach (var newest in newestFirst.Select(node => _vertices[node]))
        {
            while (!newest.IsDone)
            {
                if (_ready.TryDequeue(out var vertex, out _))
                {
                    vertex.IsDone = true;
                    order.Add(vertex.Node);
                    vertex.Out.ForEach(Drop);
                }
                else
                {
                    closing.Add(ClosingEdge(newest));
                    Drop(closing[^1]);
                }
            }
        }

        return order;
    }

    // Every node that is left has a user that is left, so following users must come round. The youngest edge closed that loop.
    private Edge ClosingEdge(Vertex start)
    {
        // The walk is kept for the next loop, less the nodes that are done. Starting afresh would be quadratic.
        while (_walk is [.., { IsDropped: true }])
        {
            Retreat(_walk.Count - 1);
        }

        var vertex = _walk is [.., var last] ? last.Source : start;
        while (vertex.Place < 0)
        {
            while (vertex.In.Peek().IsDropped)
            {
                vertex.In.Pop();
            }

            vertex.Place = _walk.Count;
            _walk.Add(vertex.In.Peek());
            vertex = _walk[^1].Source;
        }

        var closing = _walk[vertex.Place..].MaxBy(edge => edge.Age)!;
        Retreat(closing.Target.Place);
        return closing;
    }

    private void Retreat(int length)
    {
        _walk[length..].ForEach(edge => edge.Target.Place = -1);
        _walk.RemoveRange(length, _walk.Count - length);
    }

    private void Connect(Node source, Node target, int age)
    {
        if (source != target && _vertices.TryGetValue(source, out var from) && _vertices.TryGetValue(target, out var to))
        {
            var edge = new Edge(from, to, age);
            from.Out.Add(edge);
            to.In.Push(edge);
            to.Users++;
        }
    }

    private void Drop(Edge edge)
    {
        if (!edge.IsDropped && --edge.Target.Users == 0)
        {
            _ready.Enqueue(edge.Target, -edge.Target.Node.Order);
        }

        edge.IsDropped = true;
    }

    private sealed class Vertex(Node node)
    {
        public Node Node { get; } = node;

        public List<Edge> Out { get; } = [];

        public Stack<Edge> In { get; } = [];

        public int Users { get; set; }

        public bool IsDone { get; set; }

        /// <summary>Where the walk leaves it, or -1.</summary>
        public int Place { get; set; } = -1;
    }

    /// <summary>The age is zero for an edge made during a build, and grows with each later one.</summary>
    private sealed class Edge(Vertex source, Vertex target, int age)
    {
        public Vertex Source { get; } = source;

        public Vertex Target { get; } = target;

        public int Age { get; } = age;

        public bool IsDropped { get; set; }
    }
}
