namespace Do.Generators;

/// <summary>The registrations of one source file, numbered.</summary>
internal sealed class Table
{
    public Table(int number, IGrouping<string, RegistrationSite> sites)
    {
        Name = $"Table{number}_{CodeWriter.SafeName(sites.Key).Split('.')[0]}";

        // A site goes by the line that the compiler passes, so one interceptor serves many and start-up compiles only that one.
        var lines = new HashSet<int>();
        Entries = [.. sites.Select((site, index) => new Entry(this, site.CallerLine is > 0 and int line && lines.Add(line) ? line : -index - 1, site))];
    }

    public string Name { get; }

    public List<Entry> Entries { get; }

    /// <param name="Id">The site's line, or a negative number if its line does not tell it from the others.</param>
    public sealed record Entry(Table Table, int Id, RegistrationSite Site);
}
