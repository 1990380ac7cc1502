using MediatR;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Do.Wiring.Tests;

public sealed class HostTests
{
    private readonly List<string> _log = [];

    internal interface IShelf<T>;

    [Fact]
    public async Task MediatR_FindsScannedAndDecoratedHandlers()
    {
        using var host = Build(services => services
            .AddMediatR(mediator => mediator.RegisterServicesFromAssemblyContaining<Mediator>())
            .AddDo(injector =>
            {
                injector.ProvideValue(_log);
                injector.ProvideScoped(typeof(IShelf<>), typeof(Shelf<>));
                injector.ProvideAll(typeof(IRequestHandler<,>), Lifetime.Scoped);
                injector.ProvideAll(typeof(INotificationHandler<>), Lifetime.Transient);
                injector.Decorate(typeof(INotificationHandler<>), typeof(Announced<>));
            }));
        using var scope = host.Services.CreateScope();

        var answer = await scope.ServiceProvider.GetRequiredService<ISender>().Send(new Place(), Token);

        Assert.Equal("Shelf`1", answer);
        Assert.Equal(["next", "Audit", "next", "Mail"], _log);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void HostsClosedRegistration_WinsOverAnOpenGenericInBothContainers(bool isHostFirst)
    {
        Action<IServiceCollection>[] steps =
            [services => services.AddSingleton<IShelf<Db>, Own>(), services => services.AddDo(injector => injector.Provide(typeof(IShelf<>), typeof(Shelf<>)))];
        using var host = Build(services => Array.ForEach(isHostFirst ? steps : [steps[1], steps[0]], step => step(services)));

        Assert.Same(Assert.IsType<Own>(host.Services.GetRequiredService<IShelf<Db>>()), host.Services.GetRequiredService<Injector>().Invoke<IShelf<Db>>());
        Assert.IsType<Shelf<Mailer>>(host.Services.GetRequiredService<IShelf<Mailer>>());
    }

    [Fact]
    public void OpenGeneric_ReplacesAnEarlierOneOfTheHost()
    {
        using var host = Build(services => services.AddSingleton(typeof(IShelf<>), typeof(Other<>)).AddDo(injector => injector.Provide(typeof(IShelf<>), typeof(Shelf<>))));

        Assert.IsType<Shelf<Db>>(host.Services.GetRequiredService<IShelf<Db>>());
    }

    [Fact]
    public void LaterClosedRegistration_ReachesTheHostWithItsLifetime()
    {
        using var host = Build(services => services
            .AddDo(injector => injector.ProvideScoped(typeof(IShelf<>), typeof(Shelf<>)))
            .AddDo(injector => injector.Provide<IShelf<Db>, Own>()));

        Assert.IsType<Own>(Assert.Single(host.Services.GetServices<IShelf<Db>>()));
    }

    [Fact]
    public void OpenDecorator_WrapsTheHostsServices()
    {
        using var host = Build(services => services
            .AddSingleton(typeof(IShelf<>), typeof(Other<>))
            .AddSingleton<IShelf<Db>, Own>()
            .AddDo(injector => injector.Decorate(typeof(IShelf<>), typeof(Dusted<>))));

        Assert.IsType<Own>(Assert.IsType<Dusted<Db>>(host.Services.GetRequiredService<IShelf<Db>>()).Inner);
        Assert.IsType<Other<Mailer>>(Assert.IsType<Dusted<Mailer>>(host.Services.GetRequiredService<IShelf<Mailer>>()).Inner);
    }

    [Fact]
    public void CollectionParameterOfCreate_HasTheMembersOfBoth()
    {
        Db hosts = new(), own = new();
        using var host = Build(services => services.AddSingleton(hosts).AddDo(injector => injector.ProvideValue("named", own)));
        var injector = host.Services.GetRequiredService<Injector>();

        Assert.Equal([hosts, own], injector.Create<Takes<IEnumerable<Db>>>().Value);
        Assert.Equal([hosts, own], injector.Call((Db[] all) => all));
    }

    private static IHost Build(Action<IServiceCollection> register)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        register(builder.Services);
        return builder.Build();
    }

    internal sealed class Shelf<T> : IShelf<T>;

    internal sealed class Other<T> : IShelf<T>;

    internal sealed class Own : IShelf<Db>;

    internal sealed record Dusted<T>(IShelf<T> Inner) : IShelf<T>;

    internal sealed record Place : IRequest<string>;

    internal sealed record Placed : INotification;

    internal sealed class PlaceHandler(IPublisher publisher, IShelf<Place> shelf) : IRequestHandler<Place, string>
    {
        public async Task<string> Handle(Place request, CancellationToken cancellationToken)
        {
            await publisher.Publish(new Placed(), cancellationToken);
            return shelf.GetType().Name;
        }
    }

    internal abstract class Listener(List<string> log) : INotificationHandler<Placed>
    {
        public Task Handle(Placed notification, CancellationToken cancellationToken)
        {
            log.Add(GetType().Name);
            return Task.CompletedTask;
        }
    }

    internal sealed class Mail(List<string> log) : Listener(log);

    internal sealed class Audit(List<string> log) : Listener(log);

    internal sealed class Announced<T>(INotificationHandler<T> inner, List<string> log) : INotificationHandler<T>
        where T : INotification
    {
        public Task Handle(T notification, CancellationToken cancellationToken)
        {
            log.Add("next");
            return inner.Handle(notification, cancellationToken);
        }
    }
}
