namespace Do;

/// <summary>The name under which a registration is filed once a host has put another in its place.</summary>
/// <param name="Export">Tells it from others that had the same key.</param>
/// <param name="Name">The name that it was given.</param>
/// <param name="IsMember">Whether it is still a member of its type's collection, and was not removed.</param>
internal sealed record ReplacedName(object Export, object? Name, bool IsMember);
