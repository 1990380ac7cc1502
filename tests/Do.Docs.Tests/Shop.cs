namespace Do.Docs.Tests;

internal interface IClock;

internal interface IMailer;

internal sealed class SystemClock : IClock;

internal sealed class FakeClock : IClock;

internal sealed class SmtpMailer : IMailer;

internal sealed record RetryingMailer(IMailer Inner) : IMailer;

internal sealed record Db(string Address) : IDisposable
{
    public bool IsOpen { get; private set; } = true;

    public static Task<Db> OpenAsync(string address, CancellationToken token) => Task.Run(() => new Db(address), token);

    public Task<bool> PingAsync(CancellationToken token) => Task.Run(() => IsOpen, token);

    public void Dispose() => IsOpen = false;
}

internal sealed record Orders(Db Db, IClock Clock);

internal sealed record Report(Db Db, int Year);

internal sealed record User(string Name);

internal sealed record Cart(User User);

internal sealed class Outbox
{
    public bool IsFlushed { get; private set; }

    public ValueTask FlushAsync(CancellationToken token) => new(Task.Run(() => IsFlushed = true, token));

    public async Task SaveAsync(Orders orders, CancellationToken token) => IsFlushed = await orders.Db.PingAsync(token);
}

internal enum Region
{
    Europe,
}

internal static class App
{
    public static Injector Create()
    {
        var injector = new Injector();
        injector.Provide(_ => new Db("primary"));
        injector.Provide<IClock, SystemClock>();
        injector.Provide<Orders>();
        return injector;
    }
}
