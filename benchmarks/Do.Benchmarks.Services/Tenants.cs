namespace Do.Benchmarks;

public sealed class Tenant;

/// <summary>What stands in for a placeholder in a container that has none.</summary>
public sealed class TenantHolder
{
    public Tenant? Tenant { get; set; }
}

public class Visit(Tenant tenant, IRepository repository)
{
    public Tenant Tenant { get; } = tenant ?? throw new ArgumentNullException(nameof(tenant));

    public IRepository Repository { get; } = repository ?? throw new ArgumentNullException(nameof(repository));

    public sealed class ByHolder(TenantHolder holder, IRepository repository) : Visit(holder.Tenant!, repository);
}
