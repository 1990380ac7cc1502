namespace Do.Generators;

/// <summary>Writes the methods that the compiler calls in place of Do's.</summary>
internal static class InterceptorWriter
{
    public static void Write(CodeWriter code, List<Table> tables, List<DirectSite> direct)
    {
        code.Gap();
        code.Open("file static class Interceptors");
        var number = 0;
        foreach (var table in tables)
        {
            foreach (var group in table.Entries.GroupBy(entry => (entry.Site.Overload, Site: entry.Id > 0 ? "line" : $"{entry.Id}")))
            {
                code.Gap();
                code.Lines(group.Select(entry => Attribute(entry.Site.Place)));
                WriteRegistration(code, ++number, table, group.Key.Overload, group.Key.Site);
            }
        }

        direct.ForEach(site => WriteDirect(code, ++number, site));
        if (direct.Exists(site => site.Construction.Callee?.StartsWith("Like(", StringComparison.Ordinal) == true))
        {
            code.Gap();
            code.Line("private static T Like<T>(global::System.Delegate method, T sample) where T : global::System.Delegate => (T)method;");
        }

        code.Close();
    }

    private static string Attribute(Place place) =>
        $"[global::System.Runtime.CompilerServices.InterceptsLocation({place.Version}, \"{place.Data}\")] // {CodeWriter.SafeName(place.Path)}:{place.Line}";

    private static void WriteRegistration(CodeWriter code, int number, Table table, Overload overload, string site)
    {
        var (result, method, lifetime) = overload.Verb switch
        {
            "Override" => ("global::System.IDisposable", "Override", ""),
            "Decorate" => ("void", "Decorate", ""),
            _ => ("Registration<T>", "Provide", $"Lifetime.{overload.Lifetime}, "),
        };
        var provider = overload.Form switch
        {
            ProviderForm.Lambda => "global::System.Func<Injector, T> provider, ",
            ProviderForm.AsyncLambda => "global::System.Func<Injector, global::System.Threading.CancellationToken, global::System.Threading.Tasks.Task<T>> provider, ",
            ProviderForm.Decorator => "global::System.Func<Injector, T, T> provider, ",
            _ => "",
        };
        var generic = overload.Form == ProviderForm.WiredImplementation ? "T, TImpl" : "T";
        var key = overload.HasKey ? "NamedKey<T> key, " : "";
        code.Line($"public static {result} {overload.Verb}{number}<{generic}>(this Injector injector, {key}{provider}CallerInfo _, string file, int line) where T : notnull =>");
        code.Line($"    {table.Name}.Instance.{method}<T>({site}, injector, {(overload.HasKey ? "key" : "default")}, {(overload.IsWired ? "" : "provider, ")}{lifetime}file, line);");
    }

    private static void WriteDirect(CodeWriter code, int number, DirectSite site)
    {
        code.Gap();
        code.Line(Attribute(site.Place));
        code.Open($"public static {site.Result} {site.Verb}{number}{site.Signature}");
        code.Lines(new[] { "injector", site.Guarded }.OfType<string>().Select(name => $"global::System.ArgumentNullException.ThrowIfNull({name});"));
        code.Lines(Expressions.Body(site.Construction, Expressions.Invoke(site.Construction)));
        code.Close();
    }
}
