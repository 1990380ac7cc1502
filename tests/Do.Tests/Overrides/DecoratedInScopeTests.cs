namespace Do.Tests;

public class DecoratedInScopeTests
{
    [Fact]
    public void Override_DisplacesWhatTheScopesDecoratorWraps_UntilItIsRestored()
    {
        var injector = new Injector();
        injector.ProvideScoped(_ => new Box());
        var scope = injector.CreateScope();
        scope.Decorate<Box>((_, inner) => new(inner));
        var decorated = scope.Invoke<Box>();

        using (scope.Override(_ => new Box()))
        {
            Assert.Empty(scope.GetBuilt<Box>());
        }

        Assert.Equal([decorated, decorated.Items[0]], scope.GetBuilt<Box>());
    }

    [Fact]
    public void Restore_BringsBackAUserOfATransientThatTheScopeDecorates()
    {
        var injector = new Injector();
        injector.ProvideTransient<Box>("part", _ => new());
        injector.ProvideScoped(i => new Box(i.Invoke<Box>("part")));
        var scope = injector.CreateScope();
        scope.Decorate<Box>("part", (_, inner) => new(inner));
        var user = scope.Invoke<Box>();

        scope.Override(_ => new Box()).Dispose();

        Assert.Same(user, scope.Invoke<Box>());
    }
}
