namespace Do.Hosting.Tests.Crowds;

internal enum Maker
{
    Host,
    Opaque,
    Declared,
    Async,
}

/// <summary>One service of a random application. It uses only earlier ones, so the graph has no loop.</summary>
internal sealed record Recipe(int Number, Maker Maker, Lifetime Lifetime, bool IsDisposable, bool HasHook, Recipe[] Uses)
{
    public string Name => $"{Number}";

    public bool NeedsScope => Lifetime == Lifetime.Scoped || Array.Exists(Uses, used => used.NeedsScope);

    public static List<Recipe> Graph(Random random)
    {
        List<Recipe> graph = [];
        for (var count = random.Next(4, 12); graph.Count < count;)
        {
            var maker = random.Next(3) == 0 ? Maker.Host : (Maker)random.Next(1, 4);
            var lifetime = random.GetItems([Lifetime.Singleton, Lifetime.Scoped, Lifetime.Scoped, Lifetime.Transient], 1)[0];

            // A synchronous provider of Do's can wait for an async service only if that is a singleton.
            var usable = graph.Where(used => (lifetime != Lifetime.Singleton || !used.NeedsScope)
                && (maker is Maker.Host or Maker.Async || used.Maker != Maker.Async || used.Lifetime == Lifetime.Singleton));
            Recipe[] uses = [.. usable.OrderBy(_ => random.Next()).Take(random.Next(4))];
            graph.Add(new(graph.Count, maker, lifetime, random.Next(3) > 0, maker != Maker.Host && random.Next(4) == 0, uses));
        }

        return graph;
    }

    public override string ToString() =>
        $"{Name}: {Maker} {Lifetime}{(IsDisposable ? " disposable" : "")}{(HasHook ? " hook" : "")} [{string.Join(' ', Uses.Select(used => used.Name))}]";
}
