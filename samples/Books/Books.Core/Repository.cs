using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;

namespace Books;

public interface IRepository<T>
    where T : class
{
    Task<List<T>> FindAsync(Expression<Func<T, bool>> filter, CancellationToken token);

    Task<T> AddAsync(T entity, CancellationToken token);
}

public sealed class Repository<T>(BooksDb db) : IRepository<T>
    where T : class
{
    public Task<List<T>> FindAsync(Expression<Func<T, bool>> filter, CancellationToken token) => db.Set<T>().AsNoTracking().Where(filter).ToListAsync(token);

    public async Task<T> AddAsync(T entity, CancellationToken token)
    {
        db.Add(entity);
        await db.SaveChangesAsync(token);
        return entity;
    }
}
