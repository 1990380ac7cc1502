namespace Do;

/// <summary>Settings of <c>MapDoHealthChecks</c>.</summary>
public sealed class DoHealthEndpointOptions
{
    /// <summary>The route above <c>live</c> and <c>ready</c>. The default is <c>/health</c>.</summary>
    public string Prefix { get; init => field = value ?? throw new ArgumentNullException(nameof(Prefix)); } = "/health";

    /// <summary>Has <c>ready</c> run only the services and the host's checks that have this tag. The default, null, runs them all.</summary>
    public string? Tag
    {
        get;
        init => field = value is null || !string.IsNullOrWhiteSpace(value) ? value : throw new ArgumentException("Give a tag, or null for every check.", nameof(Tag));
    }

    /// <summary>Whether the answer has descriptions and exceptions, which may reveal secrets. The default, null, is only in Development.</summary>
    public bool? IncludeDetails { get; init; }
}
