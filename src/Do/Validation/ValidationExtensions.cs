namespace Do;

/// <summary>Finds the faults of an injector's registrations before its users do.</summary>
public static class ValidationExtensions
{
    /// <summary>
    /// Reports the missing services, cycles, lifetime mismatches and failing providers among all that the injector sees,
    /// private services included. The injector itself builds nothing.
    /// </summary>
    /// <param name="injector">The injector or scope to validate.</param>
    /// <param name="runProviders">
    /// Whether to run every provider on a clone, which is then shut down. If not, only declared dependencies are checked.
    /// </param>
    /// <param name="cancellationToken">Ends the validation. What it has built is still shut down.</param>
    /// <exception cref="ObjectDisposedException">The injector has shut down.</exception>
    public static async Task<ValidationReport> ValidateAsync(this Injector injector, bool runProviders = true, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(injector);
        cancellationToken.ThrowIfCancellationRequested();
        var scope = injector.Scope.IsOpenToRoot ? injector.Scope : throw UsageErrors.Closed(injector.Scope);
        var bindings = Lookup.Effective(scope).ToList();
        var findings = new Findings();
        if (runProviders)
        {
            await Trial.RunAsync(scope, findings, cancellationToken).ConfigureAwait(false);
        }
        else
        {
            bindings.FindAll(binding => binding.Layers().Any(layer => !layer.Definition.IsDeclared)).ForEach(findings.LeaveUnchecked);
        }

        // A provider stops at its first fault. Its declared dependencies show those that come after.
        DeclaredCheck.Run(scope, bindings, findings);
        return findings.ToReport(bindings);
    }
}
