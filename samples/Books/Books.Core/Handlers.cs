namespace Books;

public interface IHandler<in TRequest, TResult>
{
    Task<TResult> HandleAsync(TRequest request, CancellationToken token);
}

public sealed record AddBook(string Title);

public sealed record AddReview(int BookId, int Stars);

public sealed class AddBookHandler(IRepository<Book> books) : IHandler<AddBook, Book>
{
    public Task<Book> HandleAsync(AddBook request, CancellationToken token) => books.AddAsync(new(request.Title), token);
}

public sealed class AddReviewHandler(IRepository<Review> reviews) : IHandler<AddReview, Review>
{
    public Task<Review> HandleAsync(AddReview request, CancellationToken token) => reviews.AddAsync(new(request.BookId, request.Stars), token);
}
