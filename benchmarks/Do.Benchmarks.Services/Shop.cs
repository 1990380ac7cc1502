using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Do.Benchmarks;

/// <summary>The top of four scoped services, which take loggers, options and the host's context.</summary>
public sealed class OrdersApi(OrderService orders, ILogger<OrdersApi> logger)
{
    public OrderService Orders { get; } = orders ?? throw new ArgumentNullException(nameof(orders));

    public ILogger<OrdersApi> Logger { get; } = logger ?? throw new ArgumentNullException(nameof(logger));
}

public sealed class OrderService(OrderStore store, UnitOfWork work, IOptions<ShopOptions> options, ILogger<OrderService> logger)
{
    public OrderStore Store { get; } = store ?? throw new ArgumentNullException(nameof(store));

    public UnitOfWork Work { get; } = work ?? throw new ArgumentNullException(nameof(work));

    public IOptions<ShopOptions> Options { get; } = options ?? throw new ArgumentNullException(nameof(options));

    public ILogger<OrderService> Logger { get; } = logger ?? throw new ArgumentNullException(nameof(logger));
}

public sealed class OrderStore(ShopContext context, IOptions<ShopOptions> options, ILogger<OrderStore> logger)
{
    public ShopContext Context { get; } = context ?? throw new ArgumentNullException(nameof(context));

    public IOptions<ShopOptions> Options { get; } = options ?? throw new ArgumentNullException(nameof(options));

    public ILogger<OrderStore> Logger { get; } = logger ?? throw new ArgumentNullException(nameof(logger));
}

public sealed class UnitOfWork(ShopContext context, ILogger<UnitOfWork> logger) : IDisposable
{
    public ShopContext Context { get; } = context ?? throw new ArgumentNullException(nameof(context));

    public ILogger<UnitOfWork> Logger { get; } = logger ?? throw new ArgumentNullException(nameof(logger));

    public int Disposals { get; private set; }

    public void Dispose() => Disposals++;
}

/// <summary>Scoped, and always the host's, as a database context is.</summary>
public sealed class ShopContext : IDisposable
{
    public int Disposals { get; private set; }

    public void Dispose() => Disposals++;
}

public sealed class ShopOptions;
