namespace Do.Tests;

public class DecoratedTests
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

    [Fact]
    public void Restore_RebuildsAUserOfATransientThatWasDecoratedMeanwhile()
    {
        var injector = new Injector();
        injector.ProvideTransient<Box>("part", _ => new());
        injector.Provide(i => new Box(i.Invoke<Box>("part")));
        var user = injector.Invoke<Box>();

        using (injector.Override(_ => new Box()))
        {
            injector.Decorate<Box>("part", (_, inner) => new(inner));
        }

        Assert.NotSame(user, injector.Invoke<Box>());
    }

    [Fact]
    public void Restore_RebuildsADecoratorWhoseInnerServiceWasReplacedMeanwhile()
    {
        var (injector, fake) = (new Injector(), new Box());
        injector.Provide(_ => new Box());
        var parent = injector.CreateScope();
        var scope = parent.CreateScope();
        scope.Decorate<Box>((_, inner) => new(inner));
        scope.Invoke<Box>();

        using (scope.Override(_ => new Box()))
        {
            parent.OverrideValue(fake);
        }

        Assert.Same(fake, scope.Invoke<Box>().Items[0]);
    }
}
