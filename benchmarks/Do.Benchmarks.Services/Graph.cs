namespace Do.Benchmarks;

/// <summary>The top of nine transients over two singletons.</summary>
public sealed class Checkout(Basket basket, Payment payment)
{
    public Basket Basket { get; } = basket ?? throw new ArgumentNullException(nameof(basket));

    public Payment Payment { get; } = payment ?? throw new ArgumentNullException(nameof(payment));
}

public sealed class Basket(Prices prices, Stock stock)
{
    public Prices Prices { get; } = prices ?? throw new ArgumentNullException(nameof(prices));

    public Stock Stock { get; } = stock ?? throw new ArgumentNullException(nameof(stock));
}

public sealed class Payment(Gateway gateway, Fraud fraud)
{
    public Gateway Gateway { get; } = gateway ?? throw new ArgumentNullException(nameof(gateway));

    public Fraud Fraud { get; } = fraud ?? throw new ArgumentNullException(nameof(fraud));
}

public sealed class Prices(Taxes taxes, Settings settings)
{
    public Taxes Taxes { get; } = taxes ?? throw new ArgumentNullException(nameof(taxes));

    public Settings Settings { get; } = settings ?? throw new ArgumentNullException(nameof(settings));
}

public sealed class Stock(Settings settings)
{
    public Settings Settings { get; } = settings ?? throw new ArgumentNullException(nameof(settings));
}

public sealed class Gateway(Retries retries, Settings settings)
{
    public Retries Retries { get; } = retries ?? throw new ArgumentNullException(nameof(retries));

    public Settings Settings { get; } = settings ?? throw new ArgumentNullException(nameof(settings));
}

public sealed class Fraud(Clock clock)
{
    public Clock Clock { get; } = clock ?? throw new ArgumentNullException(nameof(clock));
}

public sealed class Taxes(Settings settings)
{
    public Settings Settings { get; } = settings ?? throw new ArgumentNullException(nameof(settings));
}

public sealed class Retries(Clock clock)
{
    public Clock Clock { get; } = clock ?? throw new ArgumentNullException(nameof(clock));
}
