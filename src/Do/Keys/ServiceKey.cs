using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Do;

/// <summary>A <see cref="NamedKey{T}"/> without its type argument.</summary>
internal readonly record struct ServiceKey(ServiceType Type, object? Name)
{
    private const ulong Mixer = 0x9E3779B97F4A7C15;

    public readonly ServiceType Type = Type;
    public readonly object? Name = Name;

    /// <summary>The key as its users write it, without the module that it may be private to.</summary>
    public ServiceKey Public => Name switch
    {
        PrivateName hidden => new(Type, hidden.Name),
        ReplacedName replaced => new(Type, replaced.Name),
        _ => this,
    };

    /// <summary>The name that the user chose, if any.</summary>
    public object? GivenName => Public.Name is not UniqueName and var name ? name : null;

    public ServiceKey PrivateTo(string module) => new(Type, new PrivateName(module, Name));

    public bool Equals(ServiceKey other) => Type == other.Type && Equals(Name, other.Name);

    public override int GetHashCode() => Name is null ? Type.Id : Hash(Type.Id, Name);

    /// <summary>Names come from the program, so strings can skip the slow, randomized <c>string.GetHashCode</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Hash(int typeId, object name)
    {
        var hash = name is string text ? HashText(text) : (uint)name.GetHashCode();
        return (int)(((hash ^ (hash >> 32)) + ((ulong)typeId << 20)) * Mixer >> 32);
    }

    public static string FormatName(object name) => name switch
    {
        string text => Quote(text),
        Enum value => $"{TypeNames.OfInstance(value)}.{value}",
        _ => Convert.ToString(name, CultureInfo.InvariantCulture)?.ReplaceLineEndings(" ") ?? "",
    };

    public static string Quote(string text) => text.Any(c => c is '"' or '\\' || char.IsControl(c))
        ? $"\"{string.Concat(text.Select(c => c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) ? $"\\u{(int)c:x4}" : $"{c}"))}\""
        : $"\"{text}\"";

    public override string ToString() => Format(Type.Name);

    public string Format(string typeName) => Name switch
    {
        null => typeName,
        PrivateName hidden => $"{Public.Format(typeName)} (in {Quote(hidden.Module)})",
        ReplacedName => Public.Format(typeName),
        _ => $"{typeName} {FormatName(Name)}",
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong HashText(string text)
    {
        var hash = (ulong)text.Length;
        var bytes = MemoryMarshal.AsBytes(text.AsSpan());
        if (bytes.Length < sizeof(ulong))
        {
            foreach (var c in text)
            {
                hash = (hash << 16) | c;
            }

            return hash;
        }

        var tail = MemoryMarshal.Read<ulong>(bytes[^sizeof(ulong)..]);
        for (; bytes.Length > sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            hash = ulong.RotateLeft((hash ^ MemoryMarshal.Read<ulong>(bytes)) * Mixer, 29);
        }

        return hash ^ tail;
    }
}
