namespace Do;

/// <summary>
/// One override. Those of a key form a stack, in which each remembers the binding that it replaced. Disposing the top one
/// puts that binding back; disposing a lower one hands it to the next above. The registry's monitor guards all of it.
/// </summary>
internal sealed class OverrideHandle(Scope scope, ServiceKey key) : Replacement, IDisposable
{
    public static OverrideHandle Apply(Injector injector, Definition definition)
    {
        ArgumentNullException.ThrowIfNull(injector);
        var scope = injector.Scope;
        var registry = scope.EnsureRegistry();
        scope.Tree.Host?.CatchUp(scope.Tree);
        Linked.Unlink(scope);
        Binding fake;
        OverrideHandle handle;
        lock (registry)
        {
            UsageErrors.ThrowIfReadOnly(scope, definition);
            var original = Lookup.Find(injector, definition.Key) ?? throw LookupErrors.NothingTo("override", injector, definition.Key);
            if ((injector.Module?.Load as Staging)?.Find(definition.Key) is not null)
            {
                throw UsageErrors.OverrideWhileLoading(definition.Key, injector.Module.Name);
            }

            scope.Host?.CheckChange(original.Key, "overridden");

            // The registration's options describe the key, and stay. Who owns the instance goes with the provider.
            var options = original.Origin.Options;
            definition.Options = options.Ownership == Ownership.Default ? options : options with { Ownership = Ownership.Default };
            var addedAs = scope.Tree.Host is { IsFixed: false } ? (original.Origin as AliasDefinition)?.AddedAs : null;
            (definition.Key, definition.Lifetime) = (original.Key, addedAs ?? original.Lifetime);
            (definition.Module, definition.Viewpoint) = (original.Definition.Module, injector.Module);

            var isOwn = original.Scope == scope && !original.IsHosted;
            fake = new Binding(scope, definition) { Order = original.Order, StandsIn = !isOwn || original.StandsIn };
            handle = new OverrideHandle(scope, original.Key) { Replaced = isOwn ? original : null };
            (System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(registry.Overrides, original.Key, out _) ??= []).Add(handle);

            scope.Tree.BeginChanges();
            Values.Hold(fake);
            if (isOwn)
            {
                registry.Put(fake);
            }
            else
            {
                registry.Add(fake);
            }

            foreach (var replaced in Lookup.WithDecorated(original))
            {
                Invalidation.Retire(scope, replaced);
            }
        }

        scope.Tree.Events?.Registered(fake.Key, fake.Lifetime);
        return handle;
    }

    public void Dispose()
    {
        var registry = scope.Registry!;
        lock (registry)
        {
            var stack = registry.Overrides.GetValueOrDefault(key);
            var position = stack?.LastIndexOf(this) ?? -1;
            if (position < 0 || scope.State != ScopeState.Open)
            {
                return;
            }

            scope.Host?.CheckChange(key, "restored");
            stack!.RemoveAt(position);
            if (position < stack.Count)
            {
                stack[position].Replaced = Replaced;
            }
            else
            {
                Restore(registry);
            }

            if (stack.Count == 0)
            {
                registry.Overrides.Remove(key);
            }
        }
    }

    private void Restore(Registry registry)
    {
        var fake = registry.Find(key)!;
        if ((Replaced ?? Lookup.Inherited(scope, key)) is { } original)
        {
            Revival.Restore(scope, original);
        }

        if (Replaced is null)
        {
            registry.Remove(fake);
        }
        else
        {
            registry.Put(Replaced);
        }

        Invalidation.Retire(scope, fake);
    }
}
