using System.Diagnostics;

namespace Do;

/// <summary>Times one build for the graph, the observer and the <c>Do</c> activity source. The default value does nothing.</summary>
internal readonly struct BuildWatch
{
    private static readonly ActivitySource _source = new("Do");

    private readonly bool _isOn;
    private readonly long _start;
    private readonly Activity? _activity;

    private BuildWatch(Node node)
    {
        _isOn = true;
        _activity = _source.HasListeners() ? StartActivity(node) : null;
        _start = node.Scope.Tree.Options.TimeProvider.GetTimestamp();
    }

    public static bool HasListeners => _source.HasListeners();

    public static bool IsListening(ScopeTree tree) => tree.Events is not null || HasListeners;

    public static BuildWatch Start(Node node) => node.IsLearning || IsListening(node.Scope.Tree) ? new(node) : default;

    public void End(Node node, Exception? failure)
    {
        if (_isOn)
        {
            Report(node, failure);
        }
    }

    private static Activity? StartActivity(Node node)
    {
        Activity? activity = null;
        ObserverEvents.Tell(() => activity = _source.StartActivity($"build {node.Binding.Key}")
            ?.SetTag("do.service", node.Binding.Key.ToString())
            .SetTag("do.lifetime", node.Lifetime.ToString()));
        return activity;
    }

    private static void StopActivity(Activity activity, Exception? failure) => ObserverEvents.Tell(() =>
    {
        if (failure is not null)
        {
            activity.SetStatus(ActivityStatusCode.Error, failure.Message).SetTag("error.type", TypeNames.OfInstance(failure.InnerException ?? failure, qualified: true));
        }

        activity.Dispose();
    });

    private void Report(Node node, Exception? failure)
    {
        var (tree, binding) = (node.Scope.Tree, node.Binding);
        var end = tree.Options.TimeProvider.GetTimestamp();
        if (_activity is not null)
        {
            StopActivity(_activity, failure);
        }

        if (failure is not null)
        {
            tree.Events?.Failed(binding.Key, failure);
            return;
        }

        if (node.IsLearning)
        {
            (binding.BuildStart, binding.BuildEnd) = (_start, end);
        }

        tree.Events?.Built(binding.Key, tree.Options.TimeProvider.GetElapsedTime(_start, end));
    }
}
