using MediatR;

namespace Do.Hosting.Tests;

public sealed class MediatRTests
{
    private readonly Log _log = new();

    [Fact]
    public async Task Notification_ReachesTheHandlersOfBothContainersInOrder()
    {
        using var host = BuildFrom(services => AddMediator(services)
            .AddDo(injector => injector.ProvideScoped<INotificationHandler<Placed>, Mail>(Key<INotificationHandler<Placed>>.Unique()))
            .AddTransient<INotificationHandler<Placed>, Stock>()
            .AddDo(injector => injector.ProvideTransient<INotificationHandler<Placed>, Audit>(Key<INotificationHandler<Placed>>.Unique())));
        using var scope = host.Services.CreateScope();

        await scope.Get<IMediator>().Publish(new Placed(), Token);

        Assert.Equal("Mail, Stock, Audit", _log.ToString());
    }

    [Fact]
    public async Task Request_PassesAnOpenHostBehaviorAndADoBehaviorToADoHandler()
    {
        using var host = BuildFrom(services => AddMediator(services).AddTransient(typeof(IPipelineBehavior<,>), typeof(Outer<,>)).AddDo(injector =>
        {
            injector.ProvideTransient<IPipelineBehavior<Place, string>, Inner>(Key<IPipelineBehavior<Place, string>>.Unique());
            injector.ProvideScoped<IRequestHandler<Place, string>, PlaceHandler>();
            injector.ProvideScoped<INotificationHandler<Placed>, Mail>();
        }));

        for (var request = 0; request < 3; request++)
        {
            _log.Clear();
            using var scope = host.Services.CreateScope();

            Assert.Equal("placed tea", await scope.Get<ISender>().Send(new Place("tea"), Token));
            Assert.Equal("Outer, Inner, Mail", _log.ToString());
        }
    }

    // MediatR insists on an assembly to scan. Its own has no handlers, so each test registers just those that it wants.
    private IServiceCollection AddMediator(IServiceCollection services) =>
        services.AddSingleton(_log).AddMediatR(mediator => mediator.RegisterServicesFromAssemblyContaining<Mediator>());

    internal sealed record Place(string Item) : IRequest<string>;

    internal sealed record Placed : INotification;

    internal sealed class PlaceHandler(IPublisher publisher) : IRequestHandler<Place, string>
    {
        public async Task<string> Handle(Place request, CancellationToken cancellationToken)
        {
            await publisher.Publish(new Placed(), cancellationToken);
            return $"placed {request.Item}";
        }
    }

    internal abstract class Listener(Log log) : INotificationHandler<Placed>
    {
        public Task Handle(Placed notification, CancellationToken cancellationToken) => log.Add(GetType().Name);
    }

    internal sealed class Mail(Log log) : Listener(log);

    internal sealed class Stock(Log log) : Listener(log);

    internal sealed class Audit(Log log) : Listener(log);

    internal abstract class Behavior<TRequest, TResponse>(Log log, string name) : IPipelineBehavior<TRequest, TResponse>
        where TRequest : notnull
    {
        public Task<TResponse> Handle(TRequest request, RequestHandlerDelegate<TResponse> next, CancellationToken cancellationToken)
        {
            log.Enqueue(name);
            return next(cancellationToken);
        }
    }

    internal sealed class Outer<TRequest, TResponse>(Log log) : Behavior<TRequest, TResponse>(log, "Outer")
        where TRequest : notnull;

    internal sealed class Inner(Log log) : Behavior<Place, string>(log, "Inner");
}
