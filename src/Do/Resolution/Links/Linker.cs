using Do.CompilerServices;

namespace Do;

/// <summary>
/// Makes links. Only a root's binding that has been built before is linked, and only on singletons that are built, so first builds
/// and their errors all belong to the tracked path. Null means "not yet": that path builds what is missing, and the next call tries again.
/// It takes no lock. The epoch is read first, so a change that comes meanwhile leaves the result outdated.
/// </summary>
internal readonly struct Linker(ScopeTree tree)
{
    /// <summary>Links do not check the stack or look for loops, so their depth needs a bound.</summary>
    public const int MostHeight = 48;

    // A path must fit a long, with room for a collection at its start.
    private const int MostBits = 40;

    private readonly int _epoch = tree.BeginLinks();

    public Link? Of(Binding binding, int depth = 0)
    {
        if (Unchecked.Own<Link>(binding.CachedLink) is { } known && known.Epoch == _epoch)
        {
            return known;
        }

        if (binding.Scope.Parent is not null || binding.IsRetired || binding.IsRemoved || tree.Events is not null || depth > MostHeight || New(binding, depth) is not { } link)
        {
            return null;
        }

        link.Epoch = _epoch;
        binding.CachedLink = link;
        return link;
    }

    public Link? OfAll(Collector collector)
    {
        var (link, links) = (OfAll(collector, null, 0), tree.Collections);
        Array.Resize(ref links, Math.Max(links.Length, collector.Id + 1));
        Volatile.Write(ref links[collector.Id], link);
        tree.Collections = links;
        return link;
    }

    private Link? OfAll(Collector collector, ModuleInfo? module, int depth)
    {
        var members = new List<Link>();
        foreach (var binding in Lookup.All(tree.Root, module, collector.Type))
        {
            if (Of(binding, depth + 1) is not { } member)
            {
                return null;
            }

            members.Add(member);
        }

        Link[] inputs = [.. members];
        var guarded = Tracks(inputs) ? Checked(inputs, Array.ConvertAll(inputs, member => new Need(member.Binding!.Key, NeedKind.Required)), module) : inputs;
        return new ArrayLink(collector, guarded) { Epoch = _epoch }.Of(null, LinkTraits.None, inputs);
    }

    private static Link Tracked(Binding binding, Lifetime lifetime)
    {
        var definition = binding.Definition;
        var unheld = lifetime == Lifetime.Transient && definition is { CanBuild: true, Viewpoint: null }
            ? definition is ProviderDefinition { Options.Prerequisites: [] } lambda ? lambda.Provider : injector => Providers.Run(injector, binding)
            : null;
        var traits = LinkTraits.Tracks | LinkTraits.TrackedInScope | (lifetime == Lifetime.Scoped ? LinkTraits.NeedsScope : 0);
        return new TrackedLink(binding, unheld).Of(binding, unheld is null ? traits | LinkTraits.TrackedInRoot : traits);
    }

    // A call that is made later, or only sometimes, needs an injector that records it.
    private static bool IsSettled(Need need) => need.Kind is not (NeedKind.Unknown or NeedKind.Conditional or NeedKind.Deferred or NeedKind.DeferredOptional);

    private Link? New(Binding binding, int depth)
    {
        var definition = binding.Definition;
        if (definition is PlaceholderDefinition)
        {
            return new PlaceholderLink(binding).Of(binding, LinkTraits.NeedsScope);
        }

        if (binding.IsHosted)
        {
            return (binding.Instance is { } shared ? new ReadyLink(shared, binding.Token) : (Link)new HostLink((HostDefinition)definition, isOptional: false)).Of(binding, TraitsOf(binding));
        }

        // An instance that has come back after an override is not built again, and so is never proven again.
        var lifetime = binding.Lifetime;
        if (lifetime == Lifetime.Singleton || binding.IsValue)
        {
            return binding.Node is { IsLive: true } node ? new ReadyLink(node.Value, node).Of(binding, TraitsOf(binding)) : null;
        }

        // Supplying a decorated placeholder unlinks the scope, so in a scope that is linked it can only fail.
        if (!binding.IsProven)
        {
            return binding.Origin is PlaceholderDefinition ? Tracked(binding, Lifetime.Scoped) : null;
        }

        if (definition is not { CanBuild: true, Options.Prerequisites: [], Needs: { } needs } || !Array.TrueForAll(needs, IsSettled))
        {
            return Tracked(binding, lifetime);
        }

        var inputs = Array.ConvertAll(definition is DecoratorDefinition { Decorator: not null } ? [.. needs, .. definition.Inputs] : needs, need => need.For(binding.Key));
        var links = new Link[inputs.Length];
        for (var i = 0; i < links.Length; i++)
        {
            if (Input(binding, inputs[i], depth + 1) is not { } link)
            {
                return null;
            }

            links[i] = link;
        }

        return Provider(binding, inputs, links) is { Height: < MostHeight, Reach: < MostBits } provider ? Hold(binding, provider, lifetime) : Tracked(binding, lifetime);
    }

    private Link? Provider(Binding binding, Need[] needs, Link[] inputs)
    {
        var (definition, tracks) = (binding.Definition, Tracks(inputs));
        var link = definition is AliasDefinition ? new AliasLink(inputs[0])
            : (definition.Table as ILinkSource)?.CreateLink(definition.Site, tracks && inputs.Length > 1 ? Checked(inputs, needs, definition.Viewpoint) : inputs);

        // A lambda may ask for an input with InvokeAsync, which a link can answer only if nothing below it is async.
        if (link is null && definition is ProviderDefinition or DecoratorDefinition { Decorator: not null } && !tracks)
        {
            link = new LambdaLink(definition, needs, Checked(inputs, needs, definition.Viewpoint));
        }

        return link?.Of(binding, LinkTraits.None, inputs);
    }

    private static bool Tracks(Link[] inputs) => Array.Exists(inputs, input => input.Traits.HasFlag(LinkTraits.Tracks));

    private CheckedLink[] Checked(Link[] inputs, Need[] needs, ModuleInfo? module)
    {
        var epoch = _epoch;
        return [.. inputs.Select((input, index) => new CheckedLink(input, needs[index], module) { Epoch = epoch })];
    }

    private static Link Hold(Binding binding, Link provider, Lifetime lifetime)
    {
        var options = binding.Definition.Options;

        // A host must hear of a second key for its own scoped instance, which it will dispose once more.
        var isBare = provider is AliasLink
            ? options is { HasHooks: false, Tags: [] } && !(lifetime == Lifetime.Scoped && (binding.Hooks & HookKinds.AnyDispose) != 0 && Aliases.Follow(binding, binding.Scope)?.IsHosted == true)
            : lifetime == Lifetime.Transient && binding.IsPlain;
        return isBare ? provider
            : lifetime == Lifetime.Scoped ? new ScopedLink(binding, provider).Of(binding, LinkTraits.NeedsScope, provider)
            : new KeptLink(binding, provider).Of(binding, LinkTraits.Keeps, provider);
    }

    private static LinkTraits TraitsOf(Binding binding) => binding.Definition.Lifetime == Lifetime.Scoped ? LinkTraits.NeedsScope : LinkTraits.None;

    private Link? Input(Binding user, Need need, int depth)
    {
        var module = user.Definition.Viewpoint;
        if (Lookup.Preferred(tree.Root, module, need) is { } preferred)
        {
            return Of(preferred, depth);
        }

        return need.Kind switch
        {
            NeedKind.OwnName => new ReadyLink(user.Key.GivenName),
            NeedKind.Inner => (user.Inner ?? Lookup.Inherited(tree.Root, user.Key)) is { } inner ? Of(inner, depth) : null,
            NeedKind.Members when Lookup.HostedMembers(tree.Root, need.Collector!) is not null => new MergedLink(need.Collector!, module).Of(null, LinkTraits.Tracks),
            NeedKind.Members or NeedKind.All => OfAll(need.Collector!, module, depth),
            _ => Lookup.Find(tree.Root, module, need.Key) switch
            {
                null => need.Kind == NeedKind.Optional ? new ReadyLink(null) : null,
                { IsHosted: true, Instance: null } hosted when need.Kind == NeedKind.Optional => new HostLink((HostDefinition)hosted.Definition, isOptional: true) { Epoch = _epoch }.Of(hosted, TraitsOf(hosted)),
                var binding => Of(binding, depth),
            },
        };
    }
}

/// <summary>Generated code that has a link class for some of its sites.</summary>
internal interface ILinkSource
{
    Link? CreateLink(int site, Link[] inputs);
}
