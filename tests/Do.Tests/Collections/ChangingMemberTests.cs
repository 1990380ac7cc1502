namespace Do.Tests;

public class ChangingMemberTests
{
    [Fact]
    public void MemberThatIsOverriddenWhileAScopeListsIt_IsNotLeftOut()
    {
        var (injector, name) = (new Injector(), new TrapName());
        injector.Provide(Key<Box>.Named(name), _ => new());
        injector.Provide<Box>("second", _ => new());
        var scope = injector.CreateScope();
        scope.ProvideValue(new Db());
        scope.InvokeAll<Box>();
        name.OnHash = () => injector.Override<Box>("second", _ => new());

        Assert.Equal(2, scope.InvokeAll<Box>().Count);
    }

    // Stands in for another thread: a lookup of the name runs the action, once.
    private sealed record TrapName
    {
        public Action? OnHash { get; set; }

        public override int GetHashCode()
        {
            (var action, OnHash) = (OnHash, null);
            action?.Invoke();
            return 0;
        }
    }
}
