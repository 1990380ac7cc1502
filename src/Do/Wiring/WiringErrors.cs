namespace Do;

/// <summary>The errors of calls that the source generator was to replace.</summary>
internal static class WiringErrors
{
    public static InjectorException NotWired<T>(string verb, SourceLine? source = null) =>
        NotWired($"{verb} for {TypeNames.Format(TypeNames.Of<T>(), qualified: false)}", source);

    public static InjectorException NotWired(string call, SourceLine? source) => new(new ErrorText([])
        .Cause($"{call} was not wired: Do's source generator did not run on the call{(source is null ? "" : $" at {source}")}.")
        .Line("Reference the Do package from the C# project that makes the call, without excluding its analyzers or build assets.")
        .Line("Beside a ProjectReference to Do, import src/Do/Generator.props. Or write the call by hand, with Invoke."));

    public static ServiceNotFoundException NothingToWrap(string service) => new(new ErrorText([])
        .Cause($"There is nothing to decorate: no closed type of {service} that fits the decorator is registered.")
        .Line("Register them before you decorate them, in this project or in one that it references."));

    // The build that it fails adds the path.
    public static InvalidOperationException WrongName<T>(string parameter, object? name) => new(
        $"'{parameter}' takes the name of its registration as a {TypeNames.Format(TypeNames.Of<T>(), qualified: false)}, but "
        + (name is null ? "there is none. Give the registration a name, or make the parameter optional." : $"that is {ServiceKey.FormatName(name)}. Change the one or the other."));
}
