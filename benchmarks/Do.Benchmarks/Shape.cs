using System.Collections;

namespace Do.Benchmarks;

/// <summary>Writes an object graph as text. Instances are numbered as they are met, so the text shows what is shared.</summary>
internal sealed class Shape
{
    private readonly Dictionary<object, int> _seen = new(ReferenceEqualityComparer.Instance);

    public static string Of(object graph) => new Shape().Describe(graph);

    private string Describe(object? value)
    {
        if (value is null or int)
        {
            return $"{value}";
        }

        if (value is IEnumerable members)
        {
            return $"[{string.Join(", ", members.Cast<object>().Select(Describe))}]";
        }

        if (!_seen.TryAdd(value, _seen.Count))
        {
            return $"#{_seen[value]}";
        }

        // A nested class only adapts the constructor of its base to another container.
        var type = value.GetType().DeclaringType ?? value.GetType();
        var properties = type.Assembly == typeof(Settings).Assembly ? type.GetProperties() : [];
        return $"{type.Name}#{_seen[value]}({string.Join(", ", properties.Select(property => Describe(property.GetValue(value))))})";
    }
}
