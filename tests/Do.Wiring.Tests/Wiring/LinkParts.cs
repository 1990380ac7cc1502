using System.Diagnostics;
using Do.CompilerServices;

namespace Do.Wiring.Tests;

/// <summary>Logs what is built, from what, and what goes wrong. Objects go by the order in which they were first seen.</summary>
internal sealed class Script
{
    // The first build proves the parts, the second links them, and the third finds them linked.
    public const int Builds = 3;

    private readonly Dictionary<object, int> _numbers = new(ReferenceEqualityComparer.Instance);

    public List<string> Log { get; } = [];

    /// <summary>What to do when the part with this name is built.</summary>
    public (string Part, Action Action)? Trap { get; set; }

    public static Script For(Injector injector) => injector.Invoke<Script>();

    public T Made<T>(string part, T made, params object?[] inputs)
        where T : notnull
    {
        Log.Add($"{part} {Describe(made)} from {string.Join(", ", inputs.Select(Describe))}");
        if (Trap is var (name, action) && name == part)
        {
            action();
        }

        return made;
    }

    public void Build(params Injector[] injectors)
    {
        foreach (var injector in injectors.SelectMany(injector => Enumerable.Repeat(injector, Builds)))
        {
            try
            {
                Log.Add($"Got {Describe(injector.Invoke<Car>())}");
            }
            catch (InvalidOperationException error)
            {
                // The two sets of registrations differ only in their lines.
                Log.Add($"{error.GetType().Name} {error.InnerException?.GetType().Name} {string.Concat(error.Message.Where(c => !char.IsDigit(c)))}");
            }
        }
    }

    public void Build(Injector injector, string at, Action trap)
    {
        using var scope = injector.CreateScope();
        Trap = (at, trap);
        Build(injector, scope);
        Trap = null;
    }

    /// <summary>Whether a seat ends up being built by its generated link.</summary>
    public bool IsLinked(Injector injector)
    {
        var isLinked = false;
        Trap = ("Seat", () => isLinked = new StackTrace().GetFrames().Any(frame => frame.GetMethod()?.DeclaringType is { } type && type.BaseType == typeof(Link) && type.Assembly == GetType().Assembly));
        Build(injector);
        Trap = null;
        return isLinked;
    }

    private string Describe(object? item) =>
        item is null ? "null" : $"{item.GetType().Name}#{(_numbers.TryAdd(item, _numbers.Count) ? _numbers.Count - 1 : _numbers[item])}";
}

internal interface IWheel;

internal sealed class SpareWheel : IWheel;

internal sealed class Wheel : IWheel
{
    public Wheel(Script script, Db db) => script.Made("Wheel", this, db);
}

internal sealed class Pump : IDisposable
{
    private readonly Script _script;

    public Pump(Script script) => (_script = script).Made("Pump", this);

    public void Dispose() => _script.Made("Disposed", this);
}

internal sealed record Axle(IWheel Left, Pump Pump, IWheel Right);

internal sealed class Seat
{
    public Seat(Script script, Mailer? mailer) => script.Made("Seat", this, mailer);

    public required Db Db { get; init; }
}

internal sealed class Car
{
    public Car(Script script, Axle front, [Named("front")] Seat seat, Axle rear, Lazy<Db> db) =>
        script.Made("Car", this, front, front.Left, front.Pump, front.Right, seat, seat.Db, rear, rear.Left, rear.Pump, rear.Right, db.Value);
}

internal sealed record Lease(Script Script, Car Car) : IDisposable
{
    public void Dispose() => Script.Made("Disposed", this, Car);
}

internal sealed class WheelCounter : InjectorObserver
{
    public int Wheels { get; private set; }

    public override void OnBuilt(string service, TimeSpan duration) => Wheels += service == nameof(IWheel) ? 1 : 0;
}
