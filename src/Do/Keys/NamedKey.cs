namespace Do;

/// <summary>A <see cref="Key{T}"/> and a name. The default value is the unnamed key.</summary>
/// <typeparam name="T">The service type.</typeparam>
public readonly struct NamedKey<T> : IEquatable<NamedKey<T>>
    where T : notnull
{
    internal NamedKey(object name) => Name = name;

    internal readonly object? Name;

    internal ServiceKey Untyped => new(ServiceType<T>.Instance, Name);

    /// <summary>Names the key with a string, which is compared ordinally.</summary>
    public static implicit operator NamedKey<T>(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new(name);
    }

    /// <summary>Converts to the unnamed key.</summary>
    public static implicit operator NamedKey<T>(Key<T> key) => default;

    /// <summary>Tells whether two keys have equal names.</summary>
    public static bool operator ==(NamedKey<T> left, NamedKey<T> right) => left.Equals(right);

    /// <summary>Tells whether two keys have different names.</summary>
    public static bool operator !=(NamedKey<T> left, NamedKey<T> right) => !left.Equals(right);

    /// <inheritdoc/>
    public bool Equals(NamedKey<T> other) => Equals(Name, other.Name);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is NamedKey<T> other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Untyped.GetHashCode();

    /// <summary>Returns the key as errors and reports show it, such as <c>Db "replica"</c>.</summary>
    public override string ToString() => Untyped.ToString();
}
