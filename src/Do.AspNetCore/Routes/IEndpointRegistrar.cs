using Microsoft.AspNetCore.Routing;

namespace Do;

/// <summary>A singleton that has routes of its own, which <c>MapDoEndpoints</c> adds.</summary>
public interface IEndpointRegistrar
{
    /// <summary>Maps the service's routes. It is called once, before the host starts.</summary>
    void MapEndpoints(IEndpointRouteBuilder endpoints);
}
