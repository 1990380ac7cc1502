namespace Do.Tests.Model;

/// <summary>
/// Holds real builds to a forecast, and writes down what happens in words that do not depend on the path taken.
/// Items go by the order in which they were built.
/// </summary>
internal sealed class Witness(bool stopsInParallel, LinkShare share)
{
    private readonly Dictionary<Instance, int> _numbers = [];
    private readonly Queue<Instance> _due = [];
    private readonly List<Life> _callersOwn = [];
    private bool _hasLoop;

    public Journal Journal { get; } = new();

    public List<string> Trace { get; } = [];

    public Maker MakerOf(Recipe recipe) => new(recipe, Born);

    /// <summary>Forgets all that has happened, apart from the instances that are left of it.</summary>
    public void Restart(List<Instance> left)
    {
        Trace.Clear();
        _numbers.Clear();
        left.ForEach(instance => _numbers.Add(instance, _numbers.Count));
    }

    /// <summary>Commits the forecast, runs the call, and returns its error.</summary>
    public async Task<Exception?> WatchAsync(Forecast forecast, Func<Task> call)
    {
        forecast.Commit();
        forecast.Builds.ForEach(_due.Enqueue);
        _hasLoop = forecast.HasLoop;

        // Throwing each error once more would take a good part of the run.
        var task = call();
        await task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var error = task.Exception?.InnerException;

        Journal.AssertNoFaults();
        if (_due.TryPeek(out var missed))
        {
            Assert.Fail($"{missed} was not built. {error}");
        }

        Assert.All(forecast.Builds.Where(build => build is { Holder.Fails: true, Life.Recipe.HasHooks: true }), orphan => Assert.True(orphan.Life!.IsStopped));
        _hasLoop = false;
        return error;
    }

    public string Describe(IEnumerable<Life> lives) => string.Join(' ', lives.Select(life => life.Instance is not { } instance
        ? $"value{life.Recipe.Key}"
        : $"{life.Recipe.Key}#{(_numbers.TryAdd(instance, _numbers.Count) ? _numbers.Count - 1 : _numbers[instance])}"));

    /// <summary>Notes the hooks that have run since the last call.</summary>
    public void NoteHooks()
    {
        Note("Stopped", Journal.Stopped, isOrdered: !stopsInParallel);
        Note("Checked", Journal.Checked, isOrdered: false);
        Journal.Stopped.Clear();
        Journal.Checked.Clear();
        Journal.AssertNoFaults();
    }

    public void AssertCallersKeptTheirOwn() => Assert.DoesNotContain(_callersOwn, life => life.IsStopped);

    // Scopes side by side close in no fixed order.
    private void Note(string hook, IEnumerable<Life> lives, bool isOrdered)
    {
        var known = lives.Where(life => life.Instance is not null).ToList();
        Trace.AddRange(known.Count == 0 ? [] : [$"{hook} {Describe(isOrdered ? known.OrderBy(life => $"{life.Instance!.Home}", StringComparer.Ordinal) : known.OrderBy(life => _numbers[life.Instance!]))}"]);
    }

    private Life Born(Recipe recipe, Life[] uses)
    {
        if (recipe.Kind == Kind.Value)
        {
            _callersOwn.Add(new(recipe, uses, Journal));
            return _callersOwn[^1];
        }

        share.Note(recipe);
        if (!_due.TryDequeue(out var instance) || !ReferenceEquals(instance.Layer.Recipe, recipe) || !instance.Uses.Select(use => use.Life).SequenceEqual(uses))
        {
            // A loop of transients may go round several times before it is found.
            if (instance is not null || !_hasLoop)
            {
                Journal.Faults.Enqueue($"({recipe}) was built from {Describe(uses)}, where {instance?.ToString() ?? "nothing"} was due.");
            }

            return new(recipe, uses, Journal);
        }

        var life = instance.Life = instance.Fails ? throw new IOException("build") : new(recipe, uses, Journal) { Instance = instance };
        _callersOwn.AddRange(instance.IsOwned ? [] : [life]);
        Trace.Add($"Built {Describe([life])} from {Describe(uses)}");
        return life;
    }
}
