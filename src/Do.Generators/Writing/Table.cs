namespace Do.Generators;

/// <summary>
/// The providers of the source files with one name, numbered. A method for each call would slow start-up, so one interceptor
/// serves many calls and tells them apart: in an optimized build by the line that the compiler passes. A debug build may be hot
/// reloaded, which moves lines under code that still passes the old ones. There the class that is built tells a call's provider,
/// and a provider's number is a hash of what it does, so a number never comes to mean another.
/// </summary>
internal sealed class Table(string fileName, bool isOptimized)
{
    private readonly HashSet<int> _numbers = [];
    private readonly Dictionary<Provider, Entry> _byContent = [];

    public string Name { get; } = $"Table_{fileName}";

    public bool IsOptimized { get; } = isOptimized;

    public List<Entry> Entries { get; } = [];

    /// <summary>The entries that go by the class that they build.</summary>
    public SortedDictionary<string, Entry> ByClass { get; } = new(StringComparer.Ordinal);

    /// <summary>Returns how the call's interceptor gets its number, and whether that serves other calls too.</summary>
    public (string Expression, bool IsShared) Add(RegistrationSite site)
    {
        var (mayBeLinked, hidesClass) = (site.Overload.Verb != "Provide", site.Overload.Form == ProviderForm.WiredImplementation);
        if (IsOptimized && site.CallerLine is > 0 and int line && _numbers.Add(line))
        {
            Entries.Add(new(line, site.Provider) { MayBeLinked = mayBeLinked, HidesClass = hidesClass });
            return ("line", true);
        }

        var entry = Add(site.Provider, mayBeLinked, hidesClass);
        if (IsOptimized || site.Built is not { } built || (ByClass.TryGetValue(built, out var other) && other != entry))
        {
            return ($"{entry.Number}", false);
        }

        ByClass[built] = entry;
        return ($"{Name}.SiteOf(default(Key<{(site.Overload.Form == ProviderForm.Wired ? "T" : "TImpl")}>))", true);
    }

    public Entry Add(Provider provider, bool mayBeLinked, bool hidesClass)
    {
        if (!_byContent.TryGetValue(provider, out var entry))
        {
            var number = ~(int)(Hash.Number(provider.ToString()) & 0x3FFF_FFFF);
            while (!_numbers.Add(number))
            {
                number--;
            }

            Entries.Add(_byContent[provider] = entry = new(number, provider));
        }

        entry.MayBeLinked |= mayBeLinked;
        entry.HidesClass |= hidesClass;
        return entry;
    }

    /// <param name="number">A line, or a negative hash.</param>
    /// <param name="provider">What it stands for.</param>
    public sealed class Entry(int number, Provider provider)
    {
        public int Number { get; } = number;

        public Provider Provider { get; } = provider;

        /// <summary>False if it is only ever a singleton's.</summary>
        public bool MayBeLinked { get; set; }

        /// <summary>False if it is only ever registered as its own class.</summary>
        public bool HidesClass { get; set; }
    }
}
