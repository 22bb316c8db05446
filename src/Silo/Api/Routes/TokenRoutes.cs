using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class TokenRoutes
{
    private static readonly string[] Keys = ["name", "role", "service"];
    private static readonly Dictionary<string, Role> Roles = Enum.GetValues<Role>().ToDictionary(role => $"{role}".ToLowerInvariant());

    public static void MapTokens(this IEndpointRouteBuilder api)
    {
        api.MapGet("/tokens", ListAsync).Allow(Role.Admin).Named("listTokens", "Every stored token, without its secret.");
        api.MapPost("/tokens", CreateAsync).Allow(Role.Admin).Named("createToken", "Makes a token, and shows it this once.")
            .Takes("TokenRequest").Produces<NewToken>(StatusCodes.Status201Created)
            .Or(StatusCodes.Status409Conflict, "This server asks for no tokens.");
        api.MapDelete("/tokens/{id}", RevokeAsync).Allow(Role.Admin)
            .Named("revokeToken", "Revokes a token on every silo.").OrNotFound("There is no such token.");
    }

    private static async Task<IEnumerable<TokenInfo>> ListAsync(TokenStore store) =>
        (await store.ReadAsync()).Tokens.Select(token => new TokenInfo(token.Id, token.Name, token.Role, token.Service, token.Created));

    private static async Task<IResult> CreateAsync(HttpContext http, Caller caller, TokenStore store, TokenCache cache)
    {
        if (cache.IsOpen)
        {
            return Problems.Of(StatusCodes.Status409Conflict, ["This server asks for no tokens. Run swan serve with SWAN_ADMIN_TOKEN."]);
        }

        var (name, role, service) = await JsonFields.ReadAsync(http.Request, Keys, Read);
        var (stored, token, after) = await store.CreateAsync(name, role, service, caller.Author);
        cache.Offer(after);
        http.Response.Headers.CacheControl = "no-store";
        return Results.Created($"/api/v1/tokens/{stored.Id}", new NewToken(stored.Id, name, role, service, stored.Created, token));
    }

    private static async Task<NoContent> RevokeAsync(string id, Caller caller, TokenStore store, TokenCache cache)
    {
        cache.Offer(await store.RevokeAsync(id, caller.Author));
        return TypedResults.NoContent();
    }

    private static (string Name, Role Role, string? Service) Read(JsonFields fields)
    {
        var (name, text, role) = (fields.Text("name"), fields.Text("role"), Role.Viewer);
        if (text is not null && !Roles.TryGetValue(text, out role))
        {
            fields.Add(Spelling.Unknown("role", text, Roles.Keys, "give admin, viewer or host"));
        }

        var service = fields.Text("service", required: role == Role.Host);
        if (service is not null && role != Role.Host)
        {
            fields.Add("Only a host's token is tied to a service. Leave the service out, or give the role host.");
        }

        Names.Faults("token", name ?? "-").Concat(Names.Faults("service", service ?? "-")).ToList().ForEach(fields.Add);
        return (name!, role, service);
    }

    internal sealed record TokenInfo(string Id, string Name, Role Role, string? Service, DateTimeOffset Created);

    internal sealed record NewToken(string Id, string Name, Role Role, string? Service, DateTimeOffset Created, string Token);
}
