namespace Do;

/// <summary>A service that a delegate builds.</summary>
internal sealed class ProviderDefinition(
    ServiceKey key,
    Lifetime lifetime,
    SourceLine source,
    Func<Injector, object?>? provider,
    Func<Injector, CancellationToken, Task<object?>>? asyncProvider) : Definition(key, lifetime, source)
{
    public Func<Injector, object?>? Provider { get; } = provider;

    public override bool CanBuild => Provider is not null;

    public override bool CanBuildAsync => asyncProvider is not null;

    public static ProviderDefinition Of<T>(NamedKey<T> key, Lifetime lifetime, SourceLine source, Func<Injector, T> provider)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(provider);
        return new(key.Untyped, lifetime, source, Unchecked.Erase(provider), null);
    }

    public static ProviderDefinition Of<T>(NamedKey<T> key, Lifetime lifetime, SourceLine source, Func<Injector, CancellationToken, Task<T>> provider)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(provider);
        return new(key.Untyped, lifetime, source, null, Erase(provider));
    }

    public static Func<Injector, CancellationToken, Task<object?>> Erase<T>(Func<Injector, CancellationToken, Task<T>> provider) =>
        async (injector, token) => provider(injector, token) is { } task ? await task.ConfigureAwait(false) : null;

    public override object? Build(Injector injector, Binding binding) => Provider!(injector);

    public override Func<Injector, object?> MakeShortcut(Binding binding) => Provider!;

    public override Task<object?> BuildAsync(Injector injector, Binding binding, CancellationToken cancellationToken) =>
        asyncProvider!(injector, cancellationToken);
}
