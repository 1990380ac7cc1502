namespace Do.Benchmarks;

// Four singletons.
public sealed class Settings;

public sealed class Clock;

public sealed class Cache;

public sealed class Mailer;

// Nine transients over Settings and Clock.
public sealed record Checkout(Basket Basket, Payment Payment);

public sealed record Basket(Prices Prices, Stock Stock);

public sealed record Payment(Gateway Gateway, Fraud Fraud);

public sealed record Prices(Taxes Taxes, Settings Settings);

public sealed record Stock(Settings Settings);

public sealed record Gateway(Retries Retries, Settings Settings);

public sealed record Fraud(Clock Clock);

public sealed record Taxes(Settings Settings);

public sealed record Retries(Clock Clock);

// Three scoped services.
public sealed record Handler(Repository Repository, Clock Clock);

public sealed record Repository(Connection Connection);

public sealed record Connection(Settings Settings) : IDisposable
{
    public int Disposals { get; private set; }

    public void Dispose() => Disposals++;
}

/// <summary>Gives any number of distinct service types.</summary>
public sealed class Numbered<TFirst, TSecond>;
