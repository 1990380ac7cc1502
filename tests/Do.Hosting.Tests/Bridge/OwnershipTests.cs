namespace Do.Hosting.Tests;

public sealed class OwnershipTests
{
    private readonly Log _log = new();

    [Fact]
    public void EndOfARequest_DisposesNoSingleton()
    {
        using var host = Build(injector =>
        {
            injector.Resource(_log, "db");
            injector.Alias<IDisposable, Resource>(target: "db");
            injector.Resource(_log, Lifetime.Scoped, "repo", "db");
        });

        using (var scope = host.Services.CreateScope())
        {
            _ = (scope.Get<Resource>("repo"), scope.Get<Resource>("db"), scope.Get<IDisposable>(), scope.Get<Injector>());
        }

        Assert.Equal("repo", $"{_log}");
    }

    [Theory]
    [InlineData(Lifetime.Scoped, "db", "longer-lived Resource \"db\"")]
    [InlineData(Lifetime.Transient, "db", "longer-lived Resource \"db\"")]
    [InlineData(Lifetime.Scoped, "host", "one of the host's own")]
    public void ShortLivedKeyThatForwardsASingleton_IsRefusedToTheHost(Lifetime lifetime, string target, string reason)
    {
        using var host = Build(
            injector =>
            {
                injector.Resource(_log, "db");
                injector.Provide<IDisposable>(lifetime, default, i => i.Invoke<Resource>(target));
            },
            services => services.Resource(_log, Lifetime.Singleton, "host"));

        using (var scope = host.Services.CreateScope())
        {
            Assert.Contains(reason, Assert.Throws<InjectorException>(() => scope.Get<IDisposable>()).Message);
            Assert.Same(host.Get<Resource>(target), scope.Get<Injector>().Invoke<IDisposable>());
        }

        Assert.Empty(_log);
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public void HostsInstancePassedOnByAProvider_IsLeftToTheHost(Lifetime lifetime)
    {
        var host = Build(
            injector => injector.Provide<IDisposable>(lifetime, default, i => i.Invoke<Everything>()),
            services => services.Add(new(typeof(Everything), _ => new Everything(_log), Enum.Parse<ServiceLifetime>($"{lifetime}"))));

        host.UseAndDispose(lifetime, services => services.Get<Injector>().Invoke<IDisposable>());

        Assert.StartsWith("dispose", Assert.Single(_log));
    }

    [Theory]
    [InlineData(false, "user")]
    [InlineData(true, "user, value")]
    public void ValueTakenByTheHost_IsDisposedOnlyIfOwnedAndThenLast(bool isOwned, string disposed)
    {
        var host = Build(
            injector =>
            {
                var value = injector.ProvideValue("value", new Resource(_log, "value"));
                _ = isOwned ? value.Owned() : value;
                injector.Alias<IDisposable, Resource>(target: "value");
            },
            services => services.Resource(_log, Lifetime.Singleton, "user", "value"));

        host.UseAndDispose(Lifetime.Singleton, services => _ = (services.Get<Resource>("user"), services.Get<IDisposable>(), services.Get<Injector>()));

        Assert.Equal(disposed, $"{_log}");
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public void BorrowedDisposable_IsRefusedToTheHostAndNeverDisposed(Lifetime lifetime)
    {
        var host = Build(injector =>
        {
            injector.Resource(_log, lifetime, "borrowed").Borrowed();
            injector.Resource(_log, lifetime, "user", "borrowed");
        });

        host.UseAndDispose(lifetime, services =>
        {
            services.Get<Resource>("user");
            Assert.Contains("is borrowed", Assert.Throws<InjectorException>(() => services.Get<Resource>("borrowed")).Message);
        });

        Assert.Equal("user", $"{_log}");
    }

    [Fact]
    public void DisposableThatAScopeSupplies_ReachesTheHostOnlyIfOwned()
    {
        var host = Build(injector => _ = (injector.ProvidePlaceholder<Resource>("lent"), injector.ProvidePlaceholder<Resource>("given")));

        host.UseAndDispose(Lifetime.Scoped, services =>
        {
            services.Get<Injector>().ProvideValue("lent", new Resource(_log, "lent"));
            services.Get<Injector>().ProvideValue("given", new Resource(_log, "given")).Owned();
            services.Get<Resource>("given");
            Assert.Contains("Owned()", Assert.Throws<InjectorException>(() => services.Get<Resource>("lent")).Message);
        });

        Assert.Equal("given", $"{_log}");
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    public void AliasedDisposableTakenUnderOneKey_IsDisposedOnce(Lifetime lifetime)
    {
        var host = Build(injector => _ = (injector.Resource(_log, lifetime, "db"), injector.Alias<IDisposable, Resource>(target: "db")));

        host.UseAndDispose(lifetime, services => services.Get<IDisposable>());

        Assert.Equal("db", $"{_log}");
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    public void AliasedDisposableTakenUnderBothKeys_IsNotDisposedBeforeItsUser(Lifetime lifetime)
    {
        var host = Build(injector =>
        {
            injector.Resource(_log, lifetime, "db");
            injector.Alias<IDisposable, Resource>(target: "db");
            injector.Resource(_log, lifetime, "repo", "db");
        });

        host.UseAndDispose(lifetime, services => _ = (services.Get<Resource>("repo"), services.Get<IDisposable>(), services.Get<Resource>("db")));

        Assert.Equal("repo, db, db", $"{_log}");
    }

    [Fact]
    public void TransientsTakenByTheHost_AreEachDisposedOnce()
    {
        var host = Build(injector => _ = (injector.Resource(_log, Lifetime.Scoped, "db"), injector.Resource(_log, Lifetime.Transient, "command", "db")));

        host.UseAndDispose(Lifetime.Scoped, services => _ = (services.Get<Resource>("command"), services.Get<Resource>("command"), services.Get<Resource>("db")));

        Assert.Equal("command, command, db", $"{_log}");
    }

    [Fact]
    public void TransientOfAFailedBuild_IsDisposedAtOnceAndNotKept()
    {
        var connections = new List<WeakReference>();
        using (var host = Build(injector =>
        {
            injector.Resource(_log, Lifetime.Transient, "connection");
            injector.Provide<Db>(i =>
            {
                connections.Add(new(i.Invoke<Resource>("connection")));
                throw new IOException();
            });
        }))
        {
            for (var attempt = 0; attempt < 20; attempt++)
            {
                Assert.Throws<ProviderException>(() => host.Get<Db>());
            }

            Assert.Equal(20, _log.Count);
            Assert.True(IsCollected(connections[0]));
        }

        Assert.Equal(20, _log.Count);
    }
}
