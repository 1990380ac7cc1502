using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Do.Hosting.Tests;

/// <summary>Aliases and providers that forward behave as the host's own forwarding factories would.</summary>
public sealed class ForwardingTests
{
    private readonly Log _log = new();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void OverrideOfAnAliasWhoseTargetWasReplaced_HasTheLifetimeThatTheAliasWasAddedWith(bool byHost)
    {
        using var host = BuildFrom(services =>
        {
            services.AddSingleton(_ => new Box()).AddDo(injector =>
            {
                injector.Alias<object, Box>();
                _ = byHost ? null : injector.ProvideTransient(_ => new Box());
            });
            (byHost ? services.AddTransient(_ => new Box()) : services).ConfigureDo(injector => injector.Override(_ => new object()));
        });

        Assert.NotSame(host.Get<Box>(), host.Get<Box>());
        Assert.Same(host.Get<object>(), host.Get<object>());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ReplacementOfAnAliasToAUniqueMember_HasThatMembersLifetime(bool byHost)
    {
        using var host = Build(
            injector =>
            {
                injector.Provide(Key<Box>.Unique(), _ => new Box());
                injector.Alias<object, Box>();
            },
            services => _ = byHost
                ? services.Replace(new(typeof(object), _ => new(), services.Single(descriptor => descriptor.ServiceType == typeof(object)).Lifetime))
                : services.AddDo(injector => injector.Override(_ => new object())));

        Assert.Same(host.Get<object>(), host.Get<object>());
    }

    [Fact]
    public void ValueBehindAForwarderThatTheHostTakesLast_OutlivesItsUser()
    {
        var target = "value";
        var host = Build(injector =>
        {
            injector.ProvideValue("value", new Resource(_log, "value"));
            injector.Provide("forwarder", i => i.Invoke<Resource>(target));
            injector.Resource(_log, "user", "forwarder");
        });

        host.UseAndDispose(Lifetime.Singleton, services => _ = (services.Get<Resource>("user"), services.Get<Resource>("forwarder")));

        Assert.Equal("user, value", $"{_log}");
    }

    [Fact]
    public void AliasUsedBeforeTheHostBuildsOnItsTarget_IsNotListedAboveThatUser()
    {
        var host = Build(
            injector =>
            {
                injector.Resource(_log, "db");
                injector.Alias<Resource, Resource>("alias", "db");
                injector.Resource(_log, "api", "alias", "repo");
            },
            services => services.Resource(_log, Lifetime.Singleton, "repo", "db"));

        host.UseAndDispose(Lifetime.Singleton, services => services.Get<Resource>("api"));

        Assert.Equal(["api", "repo", "db"], _log.Distinct());
    }

    [Fact]
    public void AliasInvokedBeforeTheHostBuildsOnItsTarget_CanThenBeTaken()
    {
        var host = Build(
            injector => _ = (injector.Resource(_log, "db"), injector.Alias<Resource, Resource>("alias", "db")),
            services => services.Resource(_log, Lifetime.Singleton, "repo", "db"));

        host.UseAndDispose(Lifetime.Singleton, services =>
            _ = (services.Get<Injector>().Invoke<Resource>("alias"), services.Get<Resource>("repo"), services.Get<Resource>("alias")));

        Assert.Equal(["repo", "db"], _log.Distinct());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task AliasAndItsOwnAliasTakenAtOnce_DoNotDeadlock(bool isOuterFirst)
    {
        var pause = new Pause();
        (string Name, string Target)[] aliases = [("outer", "inner"), ("inner", "db")];
        var host = BuildFrom(services => services
            .AddDo(new() { Observer = new FirstInvocation(pause) }, injector =>
            {
                injector.Resource(_log, "db");
                foreach (var (name, target) in isOuterFirst ? aliases : aliases.Reverse())
                {
                    injector.Alias<Resource, Resource>(name, target);
                }
            })
            .Resource(_log, Lifetime.Singleton, "repo", "db"));

        var (inner, outer) = await pause.RaceAsync(() => host.Get<Resource>("inner"), () => host.Get<Resource>("outer"));

        Assert.Same(outer, inner);
        host.Dispose();
    }

    [Fact]
    public void HostServiceInsideADecorator_IsDisposedBeforeAnAliasedDependency()
    {
        var host = BuildFrom(services =>
        {
            services.Resource(_log, Lifetime.Scoped, "repo", "db");
            services.AddDo(injector =>
            {
                injector.Resource(_log, Lifetime.Scoped, "db");
                injector.Alias<IDisposable, Resource>(target: "db");
                injector.Decorate<Resource>("repo", (_, inner) => new(_log, "outer", inner));
            });
        });

        host.UseAndDispose(Lifetime.Scoped, services => services.Get<Resource>("repo"));

        Assert.Equal(["outer", "repo", "db"], _log.Distinct());
    }

    [Fact]
    public void SingletonBehindAnAliasThatTheHostDecorates_OutlivesTheDecorator()
    {
        var host = Build(
            injector => _ = (injector.Resource(_log, "db"), injector.Alias<Resource, Resource>(target: "db")),
            services => services.Decorate<Resource>(inner => new(_log, "outer", inner)));

        host.UseAndDispose(Lifetime.Singleton, services => _ = (services.Get<Resource>(), services.Get<Resource>("db")));

        Assert.Equal(["outer", "db"], _log.Distinct());
    }

    [Fact]
    public void TransientBehindAForwarderWhoseFactoryAWrapperCalls_IsDisposedOnce()
    {
        var host = Build(
            injector =>
            {
                injector.Resource(_log, Lifetime.Transient, "file");
                injector.ProvideTransient(i => i.Invoke<Resource>("file"));
            },
            services =>
            {
                var inner = services.Single(descriptor => descriptor.ServiceType == typeof(Resource) && !descriptor.IsKeyedService).ImplementationFactory!;
                services.Replace(ServiceDescriptor.Transient(provider => new Resource(_log, "wrapper", inner(provider))));
            });

        host.UseAndDispose(Lifetime.Scoped, services => services.Get<Resource>());

        Assert.Equal("wrapper, file", $"{_log}");
    }

    /// <summary>Holds the first caller where it has the host's lock on its key, and has claimed no build.</summary>
    private sealed class FirstInvocation(Pause pause) : InjectorObserver
    {
        private int _count;

        public override void OnInvoked(string service)
        {
            if (Interlocked.Increment(ref _count) == 1)
            {
                pause.Wait();
            }
        }
    }
}
