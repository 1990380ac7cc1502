using System.Transactions;

namespace Do.Hosting.Tests;

/// <summary>A synchronous provider runs on the thread that asks, with its ambient state, on the first request as on the later ones.</summary>
public sealed class AmbientStateTests
{
    private static readonly AsyncLocal<object?> _ambient = new();

    public static MatrixTheoryData<bool, bool> Cases => new([false, true], [false, true]);

    [Theory]
    [MemberData(nameof(Cases))]
    public Task Constructor_SeesTheCallersThreadAndContext(bool isWired, bool besideAsync) => InEachRequest(isWired, besideAsync, scope =>
    {
        var context = new SynchronizationContext();
        SynchronizationContext.SetSynchronizationContext(context);

        var session = scope.Get<Session>();

        Assert.Same(Thread.CurrentThread, session.Thread);
        Assert.Same(context, session.Context);
    });

    [Theory]
    [MemberData(nameof(Cases))]
    public Task AsyncLocalSetByAConstructor_ReachesTheCaller(bool isWired, bool besideAsync) => InEachRequest(isWired, besideAsync, scope =>
    {
        var session = scope.Get<Session>();

        Assert.Same(session, _ambient.Value);
    });

    [Theory]
    [MemberData(nameof(Cases))]
    public Task TransactionOpenedByAConstructor_IsTheCallers(bool isWired, bool besideAsync) => InEachRequest(isWired, besideAsync, scope =>
    {
        var session = scope.Get<Session>();

        Assert.NotNull(Transaction.Current);
        Assert.Same(session.Opened, Transaction.Current);
    });

    // A thread of its own, because the requests change its ambient state.
    private static Task<bool> InEachRequest(bool isWired, bool besideAsync, Action<IServiceScope> request) => OnThread(() =>
    {
        using var host = Build(injector =>
        {
            _ = isWired ? injector.ProvideScoped<Session>() : injector.Provide<Session>(Lifetime.Scoped, default, _ => new());
            if (besideAsync)
            {
                injector.ProvideScoped((_, _) => Task.FromResult(new Db()));
            }
        });
        for (var n = 0; n < 5; n++)
        {
            using var scope = host.Services.CreateScope();
            request(scope);
        }

        return true;
    });

    internal sealed class Session : IDisposable
    {
        private readonly TransactionScope _transaction = new();

        public Session() => _ambient.Value = this;

        public Transaction? Opened { get; } = Transaction.Current;

        public Thread Thread { get; } = Thread.CurrentThread;

        public SynchronizationContext? Context { get; } = SynchronizationContext.Current;

        public void Dispose() => _transaction.Dispose();
    }
}
