using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Books;

/// <summary>Creates the tables before the host starts, and reports whether they can still be read.</summary>
internal sealed class Database(IDbContextFactory<BooksDb> contexts) : IHealthCheck
{
    public static async Task<Database> OpenAsync(IDbContextFactory<BooksDb> contexts, CancellationToken token)
    {
        await using var db = await contexts.CreateDbContextAsync(token);
        await db.Database.EnsureCreatedAsync(token);
        return new(contexts);
    }

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        await using var db = await contexts.CreateDbContextAsync(cancellationToken);
        await db.Books.AnyAsync(cancellationToken);
        return HealthCheckResult.Healthy();
    }
}
