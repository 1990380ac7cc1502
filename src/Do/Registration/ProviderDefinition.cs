namespace Do;

/// <summary>A service that a delegate builds.</summary>
internal sealed class ProviderDefinition(ServiceKey key, Lifetime lifetime, SourceLine source, Func<Injector, object?> provider) : Definition(key, lifetime, source)
{
    public Func<Injector, object?> Provider { get; } = provider;

    public override bool CanBuildAsync => false;

    public static Definition Of<T>(NamedKey<T> key, Lifetime lifetime, SourceLine source, Func<Injector, T> provider)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(provider);

        // A provider of a class is a provider of objects by covariance. A struct's needs boxing.
        return new ProviderDefinition(key.Untyped, lifetime, source, provider as Func<Injector, object?> ?? Box(provider));
    }

    public static Definition Of<T>(NamedKey<T> key, Lifetime lifetime, SourceLine source, Func<Injector, CancellationToken, Task<T>> provider)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(provider);
        return new Async(key.Untyped, lifetime, source, async (injector, token) => provider(injector, token) is { } task ? await task.ConfigureAwait(false) : null);
    }

    public override object? Construct(Injector injector, object?[] inputs) => Provider(injector);

    private static Func<Injector, object?> Box<T>(Func<Injector, T> provider) => injector => provider(injector);

    private sealed class Async : Definition
    {
        private readonly Func<Injector, CancellationToken, Task<object?>> _provider;

        public Async(ServiceKey key, Lifetime lifetime, SourceLine source, Func<Injector, CancellationToken, Task<object?>> provider)
            : base(key, lifetime, source) => (_provider, CanBuild) = (provider, false);

        public override object? Construct(Injector injector, object?[] inputs) => throw new System.Diagnostics.UnreachableException();

        public override Task<object?> ConstructAsync(Injector injector, object?[] inputs, CancellationToken token) => _provider(injector, token);
    }
}
