namespace Do.Tests.Validation;

public sealed class UsageTests
{
    [Fact]
    public async Task MissingService_IsThrownWithItsPath()
    {
        var injector = new Injector();
        injector.Provide(i => new Api(i.Invoke<Repo>()));
        injector.Provide(i => new Repo(i.Invoke<Db>()));

        var error = await Assert.ThrowsAsync<ServiceNotFoundException>(() => ValidateAsync(injector));

        Assert.Contains("Path: Api -> Repo -> Db", error.Message);
    }

    [Fact]
    public async Task SuppliedPlaceholder_LeavesNothingUnchecked()
    {
        var injector = new Injector();
        injector.ProvidePlaceholder<Port>();
        injector.ProvideScoped(i => new Box(i.Invoke<Port>()));

        Assert.Equal(["Box"], (await injector.Validate()).Unchecked);
        Assert.Empty((await ValidateWithPortAsync(injector)).Unchecked);
    }

    private static async Task ValidateAsync(Injector injector)
    {
        // begin-snippet: validation-run
        var report = await injector.ValidateAsync();
        report.ThrowIfInvalid();
        // end-snippet
    }

    private static async Task<ValidationReport> ValidateWithPortAsync(Injector injector)
    {
        // begin-snippet: validation-placeholder
        await using var scope = injector.CreateScope();
        scope.ProvideValue(new Port(8080));
        var report = await scope.ValidateAsync();
        // end-snippet
        return report;
    }
}
