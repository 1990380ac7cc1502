namespace Do.Generators;

/// <summary>What a <c>[Composition]</c> registers that a chain can use.</summary>
internal sealed record Composition(EquatableArray<string> Singletons, EquatableArray<WiredTransient> Transients);

/// <param name="Key">The identity of its key.</param>
/// <param name="Site">The <see cref="Place.Data"/> of its registration.</param>
/// <param name="HasHooks">Whether an instance may need an owner.</param>
/// <param name="IsInert">Whether building it only stores its inputs, and so can neither throw nor invoke a service.</param>
internal sealed record WiredTransient(string Key, string Site, bool HasHooks, bool IsInert);
