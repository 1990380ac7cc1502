using Microsoft.AspNetCore.Mvc;

namespace Books;

/// <summary>The host builds this class. Its parameters are uses, so the generator closes the repository for them.</summary>
[ApiController]
[Route("books")]
public sealed class BooksController(IRepository<Book> books) : ControllerBase
{
    [HttpGet("{id:int}")]
    public async Task<IActionResult> Get(int id, [FromServices] IRepository<Review> reviews, CancellationToken token) =>
        await books.FindAsync(book => book.Id == id, token) is [var found]
            ? Ok(new { found.Title, Stars = (await reviews.FindAsync(review => review.BookId == id, token)).Average(review => (double?)review.Stars) })
            : NotFound();

    [HttpPost]
    public async Task<IActionResult> Add(AddBook request, [FromServices] IHandler<AddBook, Book> handler, CancellationToken token)
    {
        var book = await handler.HandleAsync(request, token);
        return Created($"/books/{book.Id}", book);
    }

    [HttpPost("{id:int}/reviews")]
    public Task<Review> Review(int id, int stars, [FromServices] IHandler<AddReview, Review> handler, CancellationToken token) => handler.HandleAsync(new(id, stars), token);
}
