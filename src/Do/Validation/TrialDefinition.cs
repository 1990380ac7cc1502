namespace Do;

/// <summary>Stands for a provider in a trial, and repeats its failure in place of running it again.</summary>
internal sealed class TrialDefinition : Definition
{
    private readonly Definition _real;
    private readonly TrialFailures _failures;

    private TrialDefinition(Definition real, TrialFailures failures)
        : base(real.Key, real.Lifetime, real.Source)
    {
        (_real, _failures) = (real, failures);
        (Module, Viewpoint, Options) = (real.Module, real.Viewpoint, real.Options);
    }

    public override bool CanBuild => _real.CanBuild;

    public override bool CanBuildAsync => _real.CanBuildAsync;

    /// <summary>Puts one around each provider of a clone that has built nothing yet.</summary>
    public static void Install(Scope clone, TrialFailures failures)
    {
        if (clone.Registry is not { } registry)
        {
            return;
        }

        lock (registry)
        {
            foreach (var binding in registry.All.Bindings.Where(b => b.Origin is not (ValueDefinition or PlaceholderDefinition or AliasDefinition or DecoratorDefinition)))
            {
                registry.Put(new Binding(clone, Wrap(binding.Definition)) { Order = binding.Order, StandsIn = binding.StandsIn });
            }
        }

        Definition Wrap(Definition definition) =>
            definition is DecoratorDefinition { Inner: { } inner } decorator ? decorator.Around(Wrap(inner)) : new TrialDefinition(definition, failures);
    }

    public override object? Build(Injector injector, Binding binding)
    {
        _failures.ThrowIfFailed(this, injector.Scope);
        try
        {
            return _real.Build(injector, binding);
        }
        catch (Exception error) when (_failures.Note(this, injector.Scope, error))
        {
            throw;
        }
    }

    public override async Task<object?> BuildAsync(Injector injector, Binding binding, CancellationToken cancellationToken)
    {
        _failures.ThrowIfFailed(this, injector.Scope);
        try
        {
            return await _real.BuildAsync(injector, binding, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (_failures.Note(this, injector.Scope, error))
        {
            throw;
        }
    }
}
