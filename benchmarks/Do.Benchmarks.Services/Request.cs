namespace Do.Benchmarks;

/// <summary>The top of a request: two transients over two scoped services.</summary>
public sealed class Controller(Query query, IRepository repository)
{
    public Query Query { get; } = query ?? throw new ArgumentNullException(nameof(query));

    public IRepository Repository { get; } = repository ?? throw new ArgumentNullException(nameof(repository));
}

public sealed class Query(IRepository repository, Clock clock)
{
    public IRepository Repository { get; } = repository ?? throw new ArgumentNullException(nameof(repository));

    public Clock Clock { get; } = clock ?? throw new ArgumentNullException(nameof(clock));
}

/// <summary>The top of three scoped services.</summary>
public sealed class Handler(Repository repository, Clock clock)
{
    public Repository Repository { get; } = repository ?? throw new ArgumentNullException(nameof(repository));

    public Clock Clock { get; } = clock ?? throw new ArgumentNullException(nameof(clock));
}

public interface IRepository;

public sealed class Repository(Connection connection) : IRepository
{
    public Connection Connection { get; } = connection ?? throw new ArgumentNullException(nameof(connection));
}

public sealed class Connection(Settings settings) : IDisposable
{
    public Settings Settings { get; } = settings ?? throw new ArgumentNullException(nameof(settings));

    public int Disposals { get; private set; }

    public void Dispose() => Disposals++;
}

public class TimedRepository(IRepository inner, Clock clock) : IRepository
{
    public IRepository Inner { get; } = inner ?? throw new ArgumentNullException(nameof(inner));

    public Clock Clock { get; } = clock ?? throw new ArgumentNullException(nameof(clock));

    /// <summary>Names the inner class, so that a container without decorators can compile it by type.</summary>
    public sealed class ByType(Repository inner, Clock clock) : TimedRepository(inner, clock);
}
