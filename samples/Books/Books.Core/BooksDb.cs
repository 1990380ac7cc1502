using Microsoft.EntityFrameworkCore;

namespace Books;

public sealed record Book(string Title)
{
    public int Id { get; init; }
}

public sealed record Review(int BookId, int Stars)
{
    public int Id { get; init; }
}

public sealed class BooksDb(DbContextOptions<BooksDb> options) : DbContext(options)
{
    public DbSet<Book> Books => Set<Book>();

    public DbSet<Review> Reviews => Set<Review>();
}
