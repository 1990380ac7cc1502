using System.Runtime.CompilerServices;

namespace Do.Tests;

public class KeyTests
{
    [Fact]
    public void Key_HasNoFields() => Assert.Equal(1, Unsafe.SizeOf<Key<Db>>());

    [Fact]
    public void Names_AreComparedWithEquals()
    {
        var injector = new Injector();
        injector.ProvideValue(Key<string>.Named(1), "number");
        injector.ProvideValue(Key<string>.Named("1"), "string");
        injector.ProvideValue(Key<string>.Named(DayOfWeek.Monday), "enum");
        injector.ProvideValue(Key<string>.Named(new Port(1)), "record");
        injector.ProvideValue<string>("a", "lower");
        injector.ProvideValue<string>("A", "upper");
        injector.ProvideValue<string>("", "empty");

        Assert.Equal("number", injector.Invoke(Key<string>.Named(1)));
        Assert.Equal("string", injector.Invoke<string>(new string('1', 1)));
        Assert.Equal("enum", injector.Invoke(Key<string>.Named(DayOfWeek.Monday)));
        Assert.Equal("record", injector.Invoke(Key<string>.Named(new Port(1))));
        Assert.Equal("upper", injector.Invoke<string>("A"));
        Assert.Equal("empty", injector.Invoke<string>(""));
    }

    [Fact]
    public void NamedAndUnnamed_NeverStandInForEachOther()
    {
        var injector = new Injector();
        injector.Provide(_ => new Db());
        injector.Provide("only", _ => new Clock());

        Assert.Throws<ServiceNotFoundException>(() => injector.Invoke<Db>("replica"));
        Assert.Throws<ServiceNotFoundException>(injector.Invoke<Clock>);
        Assert.Same(injector.Invoke<Db>(), injector.Invoke<Db>(default(Key<Db>)));
    }

    [Fact]
    public void NamedKey_HasValueEquality()
    {
        Assert.True(Key<Db>.Named("a") == "a");
        Assert.True(Key<Db>.Unique() != Key<Db>.Unique());
        Assert.Equal(Key<Db>.Named("replica").GetHashCode(), Key<Db>.Named(string.Concat("rep", "lica".AsSpan())).GetHashCode());
    }

    [Fact]
    public void DisplayNames_ReadAsCSharp()
    {
        Assert.Equal("Dictionary<string, List<int[]>>", default(NamedKey<Dictionary<string, List<int[]>>>).ToString());
        Assert.Equal("List<Db>[,]", default(NamedKey<List<Db>[,]>).ToString());
        Assert.Equal("Db DayOfWeek.Monday", Key<Db>.Named(DayOfWeek.Monday).ToString());
        Assert.Equal("Db \"a\\\"\\u000a\"", Key<Db>.Named("a\"\n").ToString());
        Assert.Equal("Local", default(NamedKey<Local>).ToString());
    }

    [Fact]
    public async Task Namesakes_CollideNeitherInLookupsNorInReports()
    {
        var injector = new Injector();
        injector.Provide(_ => new Left.Twin()).WithHealthCheck(Healthy).WithShutdown((_, _) => default);
        injector.Provide(_ => new Right.Twin()).WithHealthCheck(Healthy).WithShutdown((_, _) => default);
        injector.Invoke<Left.Twin>();
        injector.Invoke<Right.Twin>();
        string[] names = ["Do.Tests.KeyTests.Left.Twin", "Do.Tests.KeyTests.Right.Twin"];

        Assert.Equal(names, (await injector.HealthCheckAsync(Token)).Entries.Keys.Order());
        Assert.Equal(names, injector.Shutdown().Entries.Select(entry => entry.Service).Order());

        static ValueTask<Microsoft.Extensions.Diagnostics.HealthChecks.HealthCheckResult> Healthy(object service, CancellationToken token) =>
            new(Microsoft.Extensions.Diagnostics.HealthChecks.HealthCheckResult.Healthy());
    }

    [Fact]
    public void Names_AreNotInterned() => Assert.True(IsCollected(UseName()));

    [Fact]
    public void CallerInfo_NeverCapturesAnArgument()
    {
        var injector = new Injector();
        injector.ProvideValue("port", 8080);
        injector.ProvideValue("greeting", "hello");
        injector.OverrideValue("greeting", "hi");
        injector.ProvideValue(Key<Db>.Named(1), new());

        Assert.Equal(8080, injector.Invoke<int>("port"));
        Assert.Equal("hi", injector.Invoke<string>("greeting"));
        Assert.False(injector.Has<string>());
        Assert.True(injector.Has(Key<Db>.Named(1)));
    }

    [Fact]
    public void ManyTypes_AllResolve_AlsoFromAScopeOpenedBeforeThem()
    {
        var injector = new Injector();
        injector.Provide(_ => new Db());
        injector.ProvideValue(1);
        var scope = injector.CreateScope();
        var before = scope.Invoke<Db>();
        var checks = new List<Action>();
        Register<Db>(100);
        injector.OverrideValue(new Db());
        injector.Decorate<int>((_, inner) => inner + 1);

        checks.ForEach(check => check());
        Assert.NotSame(before, scope.Invoke<Db>());
        Assert.Equal(2, scope.Invoke<int>());

        void Register<T>(int remaining)
        {
            var value = new List<T>();
            injector.ProvideValue(value);
            checks.Add(() => Assert.Equal([value, value], new object[] { injector.Invoke<List<T>>(), scope.Invoke<List<T>>() }, ReferenceEqualityComparer.Instance));
            if (remaining > 0)
            {
                Register<List<T>>(remaining - 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference UseName()
    {
        var name = new string('n', 10);
        var injector = new Injector();
        injector.Provide(name, _ => new Db());
        injector.Invoke<Db>(name);
        return new(name);
    }

    internal static class Left
    {
        internal sealed class Twin;
    }

    internal static class Right
    {
        internal sealed class Twin;
    }
}

file sealed class Local;
