using System.Collections.Concurrent;

namespace Do.Hosting.Tests.Crowds;

/// <summary>An instance that counts its stops, and notes each that comes after the disposal of something that it rests on.</summary>
internal class Part(Recipe recipe, Part[] uses, ConcurrentQueue<string> faults)
{
    private int _hooks;
    private int _disposals;

    public Recipe Recipe { get; } = recipe;

    public IEnumerable<Part> Closure => uses.SelectMany(used => used.Closure).Prepend(this);

    public static Part Of(Recipe recipe, Part[] uses, ConcurrentQueue<string> faults) => recipe.IsDisposable ? new Disposable(recipe, uses, faults) : new Part(recipe, uses, faults);

    public async ValueTask ShutdownAsync()
    {
        await Task.Yield();
        CheckOpen("hook");
        Interlocked.Increment(ref _hooks);
    }

    public void CheckStoppedOnce()
    {
        if (_hooks != (Recipe.HasHook ? 1 : 0) || _disposals != (Recipe.IsDisposable ? 1 : 0))
        {
            faults.Enqueue($"{Recipe.Name} had {_hooks} hooks and {_disposals} disposals.");
        }
    }

    private void CheckOpen(string step)
    {
        if (Closure.FirstOrDefault(part => part._disposals > 0) is { } closed)
        {
            faults.Enqueue($"The {step} of {Recipe.Name} came after the disposal of {closed.Recipe.Name}.");
        }
    }

    private sealed class Disposable(Recipe recipe, Part[] uses, ConcurrentQueue<string> faults) : Part(recipe, uses, faults), IDisposable
    {
        public void Dispose()
        {
            CheckOpen("disposal");
            Interlocked.Increment(ref _disposals);
        }
    }
}
