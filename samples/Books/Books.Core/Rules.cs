namespace Books;

public interface IRule<in TRequest>
{
    /// <summary>What is wrong with the request, or null.</summary>
    Task<string?> CheckAsync(TRequest request, CancellationToken token);
}

public sealed class BookExists(IRepository<Book> books) : IRule<AddReview>
{
    public async Task<string?> CheckAsync(AddReview request, CancellationToken token) =>
        await books.FindAsync(book => book.Id == request.BookId, token) is [] ? "There is no such book." : null;
}

public sealed class StarsInRange : IRule<AddReview>
{
    public Task<string?> CheckAsync(AddReview request, CancellationToken token) => Task.FromResult(request.Stars is < 1 or > 5 ? "Give 1 to 5 stars." : null);
}

public sealed class TitleGiven : IRule<AddBook>
{
    public Task<string?> CheckAsync(AddBook request, CancellationToken token) => Task.FromResult(string.IsNullOrWhiteSpace(request.Title) ? "Give a title." : null);
}
