using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using SwanOrleans.Contracts;

namespace SwanOrleans.Silo.Security;

internal enum Role
{
    Admin,
    Viewer,
    Host,
}

/// <summary>Who sent a request. A route takes it as a parameter.</summary>
/// <param name="Id">Tells apart callers whose names are the same.</param>
/// <param name="Service">The service of a <see cref="Role.Host"/>.</param>
internal sealed record Caller(string Id, string Name, Role Role, string? Service = null, CancellationToken Revoked = default)
{
    /// <summary>Whoever calls a server that has no tokens.</summary>
    public static Caller Anonymous { get; } = new("anonymous", "anonymous", Role.Admin);

    /// <summary>Null unless its token is a stored one.</summary>
    public string? TokenId { get; init; }

    public Author Author => new(Name, TokenId);

    public static ValueTask<Caller?> BindAsync(HttpContext context) => ValueTask.FromResult(context.Features.Get<Caller>());

    public bool May(Role needed, string? service) =>
        Role == Role.Admin || (Role == needed && (Role != Role.Host || (service is not null && service == Service)));
}

/// <summary>Says who may call a route. A route without it is refused to everyone.</summary>
/// <param name="Role">Null when no token is needed.</param>
/// <param name="Also">A second role that is admitted.</param>
internal sealed record Access(Role? Role, Role? Also = null)
{
    public bool Admits(Caller caller, string? service) =>
        (Role is { } role && caller.May(role, service)) || (Also is { } also && caller.May(also, service));
}

internal static class AccessConventions
{
    /// <summary>Admits this role, and admins. A host only where <c>service</c>, in the path or else the query, is its own.</summary>
    public static T Allow<T>(this T route, Role role, Role? also = null)
        where T : IEndpointConventionBuilder => route.WithMetadata(new Access(role, also));

    public static T AllowAnyone<T>(this T route)
        where T : IEndpointConventionBuilder => route.WithMetadata(new Access(Role: null));
}
