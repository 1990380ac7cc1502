using System.Globalization;

namespace Do.Generators;

/// <summary>Hashes that are the same in every process, as the names in generated code must be.</summary>
internal static class Hash
{
    public static ulong Number(string text)
    {
        var hash = 0xCBF29CE484222325;
        foreach (var c in text)
        {
            hash = (hash ^ c) * 0x100000001B3;
        }

        return hash ^ (hash >> 32);
    }

    public static string Text(string text) => (Number(text) & 0xFFFF_FFFF_FFFF).ToString("x12", CultureInfo.InvariantCulture);
}
