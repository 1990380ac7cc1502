using Do;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Library;

public interface IRule;

public interface IMailer;

public sealed record Settings(string Currency);

public sealed record Taxes(Settings Settings);

public sealed record Prices(Taxes Taxes);

public sealed record Basket(Prices Prices, Taxes Taxes);

/// <summary>Its constructor does more than store a parameter, for which the generator writes other code.</summary>
public sealed record Payment
{
    public Payment(Settings settings) => Currency = settings.Currency.Length > 0 ? settings.Currency : throw new ArgumentException("No currency.");

    public string Currency { get; }
}

public sealed record Checkout(Basket Basket, Payment Payment);

public sealed record Rule(string Name) : IRule;

public sealed record Smtp(string Server) : IMailer;

public sealed record Retrying(IMailer Inner, Settings Settings) : IMailer;

public sealed record Ledger(string Name);

public sealed record Tenant(string Name);

public sealed record Books(Ledger Ledger, Settings Settings);

public sealed record Connection(Tenant Tenant) : IDisposable
{
    public void Dispose() => Trace.Add($"connection of {Tenant.Name} closed");
}

public sealed record Session(Connection Connection) : IDisposable
{
    public void Dispose() => Trace.Add("session closed");
}

public sealed record Receipt(int Number, Taxes Taxes);

/// <summary>Takes each shape of parameter that the generator knows.</summary>
public sealed class Shapes(IEnumerable<IRule> rules, [Named("spare")] Settings spare, Lazy<Taxes> taxes, Func<Payment> pay, Receipt? receipt, int size = 20)
{
    [Inject]
    public IMailer? Mailer { get; set; }

    public override string ToString() => $"{string.Join(", ", rules)}; {spare}; {taxes.Value}; {pay()}; {receipt is null}; {size}; {Mailer}";
}

public sealed record Audit(Session Session, ILogger<Audit> Logger);

public sealed class Courier(Books books) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken) => Console.Out.WriteLineAsync($"courier started with {books}");

    public Task StopAsync(CancellationToken cancellationToken) => Console.Out.WriteLineAsync("courier stopped");
}

/// <summary>What has been disposed since the last look.</summary>
public static class Trace
{
    private static readonly List<string> _entries = [];

    public static void Add(string entry) => _entries.Add(entry);

    public static string Take()
    {
        var text = string.Join(", ", _entries);
        _entries.Clear();
        return text;
    }
}
