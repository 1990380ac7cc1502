using System.Diagnostics.CodeAnalysis;

namespace Do;

/// <summary>The key of the service <typeparamref name="T"/>. It has no fields: the type is the key.</summary>
/// <typeparam name="T">The service type.</typeparam>
[SuppressMessage("Design", "CA1000", Justification = "The type argument is the key.")]
public readonly struct Key<T>
    where T : notnull
{
    /// <summary>Returns the key of the <typeparamref name="T"/> with the given name.</summary>
    /// <param name="name">A string, enum, number or any other value, compared with <c>Equals</c>.</param>
    public static NamedKey<T> Named<TName>(TName name)
        where TName : notnull => new(name ?? throw new ArgumentNullException(nameof(name)));

    /// <summary>Returns a key that equals no other, for a nameless member of <c>InvokeAll</c>.</summary>
    public static NamedKey<T> Unique()
    {
        ServiceType<T>.Instance.HasUniqueKeys = true;
        return new(new UniqueName());
    }
}
