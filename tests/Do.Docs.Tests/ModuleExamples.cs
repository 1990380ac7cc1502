namespace Do.Docs.Tests;

public class ModuleExamples
{
    [Fact]
    public void UseOverrideAndReplace()
    {
        using var injector = new Injector();
        // begin-snippet: modules-use
        injector.Provide<IClock, SystemClock>();
        injector.Use("orders", orders => orders.Provide<Orders>(), imports: new StorageModule());
        // end-snippet
        Assert.Equal("primary", injector.Invoke<Orders>().Db.Address);

        // begin-snippet: modules-private
        injector.InModule("storage").OverrideValue("address", "test");
        // end-snippet
        Assert.Equal("test", injector.Invoke<Orders>().Db.Address);

        // begin-snippet: modules-replace
        injector.ReplaceModule(new DelegateModule("storage", storage => storage.ProvideValue(new Db("memory"))));
        // end-snippet
        Assert.Equal("memory", injector.Invoke<Orders>().Db.Address);
    }

    // begin-snippet: modules-class
    private sealed class StorageModule : IModule
    {
        public string Name => "storage";

        public void Register(Injector injector)
        {
            injector.ProvideValue("address", "primary").Private();
            injector.Provide(i => new Db(i.Invoke<string>("address")));
        }
    }
    // end-snippet
}
