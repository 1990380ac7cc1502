using Books;
using Do;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

var builder = WebApplication.CreateBuilder(args);
var file = new SqliteConnectionStringBuilder { DataSource = builder.Configuration["Books:Database"] ?? "books.db", Pooling = false };
builder.Services.AddControllers(options => options.Filters.Add<BrokenRuleFilter>());
builder.Services.AddDbContextFactory<BooksDb>(options => options.UseSqlite(file.ConnectionString));

// begin-snippet: generics-books
builder.Services.AddDo(injector =>
{
    injector.Provide((i, token) => Database.OpenAsync(i.Invoke<IDbContextFactory<BooksDb>>(), token));
    injector.ProvideScoped(typeof(IRepository<>), typeof(Repository<>));
    injector.ProvideAll(typeof(IRule<>), Lifetime.Scoped, from: typeof(Book));
    injector.ProvideAll(typeof(IHandler<,>), Lifetime.Scoped, from: typeof(Book));
    injector.Decorate(typeof(IHandler<,>), typeof(Checked<,>));
});
// end-snippet
builder.Services.Configure<DoHostOptions>(options => options.ValidateOnStart = true);

var app = builder.Build();
app.MapControllers();
app.MapDoHealthChecks();
app.MapDoInspector();
await app.RunAsync();
