using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Do.Inspector.Tests;

/// <summary>An application on a free loopback port. A request signs in by naming its role in a header.</summary>
internal sealed class Site(WebApplication app) : IAsyncDisposable
{
    private const string RoleHeader = "Role";

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public string Url => app.Urls.Single();

    public Injector Injector => app.Services.GetRequiredService<Injector>();

    public static Task<Site> StartAsync(Injector injector, string environment = "Development", Action<WebApplication>? map = null) =>
        StartAsync(services => services.AddSingleton(injector), environment, map);

    public static async Task<Site> StartAsync(Action<IServiceCollection> register, string environment = "Development", Action<WebApplication>? map = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { EnvironmentName = environment, ApplicationName = "Shop" });
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        register(builder.Services.AddRouting().AddWebEncoders());
        builder.Services.AddAuthenticationCore(options => options.AddScheme<RoleHandler>(RoleHeader, null));
        builder.Services.AddAuthorizationBuilder().AddPolicy("Operators", policy => policy.RequireRole("operator"));
        var app = builder.Build();
        (map ?? (app => app.MapDoInspector()))(app);
        await app.StartAsync(Token);
        return new(app);
    }

    public async Task<HttpResponseMessage> GetAsync(string path = "/_do", string? role = null)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        if (role is not null)
        {
            client.DefaultRequestHeaders.Add(RoleHeader, role);
        }

        return await client.GetAsync(Url + path, Token);
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private sealed class RoleHandler(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder)
        : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
    {
        protected override Task<AuthenticateResult> HandleAuthenticateAsync() => Task.FromResult(Request.Headers[RoleHeader] is [{ } role]
            ? AuthenticateResult.Success(new(new(new ClaimsIdentity([new(ClaimTypes.Role, role)], RoleHeader)), RoleHeader))
            : AuthenticateResult.NoResult());
    }
}
