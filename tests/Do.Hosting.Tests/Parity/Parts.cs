namespace Do.Hosting.Tests.Parity;

// The four service types. One depends only on those before it, so there are no cycles, and is assignable to those after it, for aliases.
internal interface IA : IB;

internal interface IB : IC;

internal interface IC : ID;

internal interface ID;

/// <summary>Any service. It holds what it was given: other parts, collections of them, and null for one that was optional.</summary>
internal class Part : IA
{
    private readonly string? _label;

    protected Part(string? label, object?[] uses)
    {
        (_label, Uses) = (label, uses);
        Journal.Built.Add(this);
    }

    /// <summary>Tells which registration made it.</summary>
    public string Label => _label ?? Names.Of(GetType());

    public object?[] Uses { get; }

    public List<Moment> Disposals { get; } = [];

    protected Journal Journal { get; } = Journal.Current;

    public static Part Make(string label, bool isDisposable, object?[] uses) => isDisposable ? new DisposablePart(label, uses) : new Part(label, uses);
}

internal class DisposablePart(string? label, object?[] uses) : Part(label, uses), IDisposable
{
    public void Dispose() => Disposals.Add(Journal.Now());
}

// What both containers can build by type.
internal sealed class Plain() : Part(null, []);

internal sealed class Plain<T>(T first) : Part(null, [first]);

internal sealed class Plain<T1, T2>(T1 first, T2 second) : Part(null, [first, second]);

internal sealed class PlainKeyed<T>([FromKeyedServices(Slot.OnlyName)] T first) : Part(null, [first]);

internal sealed class PlainOptional<T>(T? first = null) : Part(null, [first])
    where T : class;

internal sealed class Closing() : DisposablePart(null, []);

internal sealed class Closing<T>(T first) : DisposablePart(null, [first]);

internal sealed class Closing<T1, T2>(T1 first, T2 second) : DisposablePart(null, [first, second]);

internal sealed class ClosingKeyed<T>([FromKeyedServices(Slot.OnlyName)] T first) : DisposablePart(null, [first]);

internal sealed class ClosingOptional<T>(T? first = null) : DisposablePart(null, [first])
    where T : class;

internal static class Names
{
    public static string Of(Type type) => type.IsGenericType ? $"{type.Name[..^2]}<{string.Join(", ", type.GenericTypeArguments.Select(Of))}>" : type.Name;
}
