namespace Do;

/// <summary>Takes in instances that were handed over ready-made.</summary>
internal static class Values
{
    /// <summary>Gives a value its node, so that it has an owner and a place in the shutdown order from the start.</summary>
    public static void Hold(Binding binding)
    {
        if (binding.Inner is not null)
        {
            Hold(binding.Inner);
        }
        else if (binding.Definition is ValueDefinition { Value: var value })
        {
            var scope = binding.Scope;
            var node = new Node(scope, binding, Lifetime.Singleton, null, BuildMode.Invoked);
            var hooks = HooksOf(value, scope);
            var owner = hooks == HookKinds.None ? null : scope.Parent?.FindOwner(value);
            using (scope.Gate.Enter())
            {
                scope.Nodes.Add(node);
                node.Hold(value, hooks, owner ?? (hooks == HookKinds.None ? null : scope.Nodes.OwnerOf(value)));
                (binding.Node, binding.IsProven) = (node, true);
                node.Become(NodeState.Live);
            }
        }
    }

    /// <summary>The hooks of an instance that the scope is about to hold. An injector does not own itself, its parents or the host's services.</summary>
    public static HookKinds HooksOf(object instance, Scope scope) => Hooks.Of(instance) is not HookKinds.None and var hooks
        && !(instance is Injector injector && scope.IsWithin(injector.Scope)) && scope.Tree.Host?.Made(instance, scope) != true
            ? hooks
            : HookKinds.None;
}
