namespace Do;

/// <summary>The name under which a module's private service is filed, so that it clashes with no other.</summary>
internal sealed record PrivateName(string Module, object? Name);
