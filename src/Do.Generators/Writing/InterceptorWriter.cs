namespace Do.Generators;

/// <summary>
/// Writes the methods that the compiler calls in place of Do's. Hot reload leaves callers as they were compiled, so no
/// method's name depends on where its calls are, or on what other calls there are.
/// </summary>
internal static class InterceptorWriter
{
    private const string Caller = "CallerInfo _, string file, int line";

    public static void Write(CodeWriter code, IReadOnlyList<Site> sites, Func<Site, Table> tableOf)
    {
        var methods = sites.GroupBy(site => site switch
        {
            RegistrationSite registration => Registration(registration, tableOf(site)),
            FamilySite family => Many(family, tableOf(site)),
            _ => Direct((DirectSite)site),
        });

        code.OpenClass("file static class Interceptors");
        var names = new HashSet<string>();
        foreach (var calls in methods)
        {
            var (method, name) = (calls.Key, calls.Key.Name);
            while (!names.Add(name))
            {
                name += "_";
            }

            code.Gap();
            code.Lines(calls.Select(Attribute));
            code.Open($"public static {method.Result} {name}{method.Signature}");
            code.Lines(method.Body);
            code.Close();
        }

        code.Close();
    }

    private static string Attribute(Site site) =>
        $"[global::System.Runtime.CompilerServices.InterceptsLocation({site.Place.Version}, \"{site.Place.Data}\")] // {CodeWriter.SafeName(site.Place.Path)}:{site.Place.Line}{Stamp.Of(site)}";

    private static Method Registration(RegistrationSite site, Table table)
    {
        var overload = site.Overload;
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
        var (number, isShared) = table.Add(site);
        var call = $"{table.Name}.Instance.{method}<T>({number}, injector, {(overload.HasKey ? "key" : "default")}, {(overload.IsWired ? "" : "provider, ")}{lifetime}file, line);";
        return new(
            result,
            $"{overload.Verb}_{(isShared ? Hash.Text($"{table.Name} {overload}") : site.Place.Fingerprint)}",
            $"<{(overload.Form == ProviderForm.WiredImplementation ? "T, TImpl" : "T")}>(this Injector injector, {(overload.HasKey ? "NamedKey<T> key, " : "")}{provider}{Caller}) where T : notnull",
            new([result == "void" ? call : $"return {call}"]));
    }

    private static Method Many(FamilySite site, Table table)
    {
        var (isDecorator, isConvention) = (site.Verb == "Decorate", site.Family == Family.Convention);
        var lifetime = isConvention ? "lifetime" : $"Lifetime.{site.Lifetime}";
        List<string> body = [$"var family = new Family({table.Name}.Instance, injector, file, line);"];
        if (site.Open is { } open && !isDecorator)
        {
            body.Add($"family.Open({Literals.Quote(open.Service)}, {Literals.Quote(open.Implementation)}, {lifetime});");
        }

        foreach (var member in site.Members)
        {
            var (type, number) = (member.Key.Type, table.Add(member.Provider, site.Lifetime != Lifetime.Singleton, member.Provider.Class != member.Key.Type).Number);
            var call = site.Family switch
            {
                Family.Convention => $"ProvideMember<{type}>({number}, lifetime, isOnly: {(member.IsOnly ? "true" : "false")})",
                Family.Open => isDecorator ? $"WrapAll<{type}>({number})" : $"ProvideClosed<{type}>({number})",
                _ => isDecorator ? $"Decorate<{type}>({number})" : $"Provide<{type}>({number}, {lifetime})",
            };
            body.Add($"family.{call}; //{Stamp.Of(site, member)}");
        }

        if (site.Open is { } decorated && isDecorator)
        {
            body.Add($"family.RequireWrapped({Literals.Quote(decorated.Service)});");
        }

        var parameters = isConvention
            ? $"{(site.IsGeneric ? "" : "global::System.Type service, ")}Lifetime lifetime, global::System.Type from"
            : "global::System.Type service, global::System.Type implementation";
        return new("void", $"{site.Verb}_{site.Place.Fingerprint}", $"{(site.IsGeneric ? "<T>" : "")}(this Injector injector, {parameters}, {Caller})", new(body));
    }

    private static Method Direct(DirectSite site) => new(
        site.Result,
        $"{site.Verb}_{site.Place.Fingerprint}",
        site.Signature,
        new(new[] { "injector", site.Guarded }.OfType<string>().Select(name => $"global::System.ArgumentNullException.ThrowIfNull({name});")
            .Concat(Expressions.Body(site.Construction, Expressions.Invoke(site.Construction)))));

    private sealed record Method(string Result, string Name, string Signature, EquatableArray<string> Body);
}
