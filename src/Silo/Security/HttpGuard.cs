using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Silo.Api;

namespace SwanOrleans.Silo.Security;

/// <summary>Marks a route whose body is a network, which may be far larger than any other.</summary>
internal sealed record TakesNetwork;

/// <summary>Stands before every route. It checks the token, the role, the rate and the size before any of the body is read.</summary>
internal sealed class HttpGuard(Gatekeeper gate, ServerOptions options)
{
    private const string Scheme = "Bearer ";

    private readonly bool _isExposed = Exposure.IsHttpExposed(options);

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        // Anything else is an unknown path or method, which any caller may be told.
        var route = context.GetEndpoint() as RouteEndpoint;
        var access = route?.Metadata.GetMetadata<Access>();
        if (gate.IsOpen && LoopbackOnly.IsForeign(context.Request, anyHost: _isExposed))
        {
            await RefuseAsync(
                context, StatusCodes.Status403Forbidden, "This server answers only for a loopback Host, and only to its own pages.");
        }
        else if (access is { Role: null })
        {
            await next(context);
        }
        else if (await gate.IdentifyAsync(TokenOf(context.Request)) is not { } caller)
        {
            await ChallengeAsync(context);
        }
        else if (!gate.TryCount(caller))
        {
            context.Response.Headers.RetryAfter = "1";
            await RefuseAsync(context, StatusCodes.Status429TooManyRequests, gate.TooFast);
        }
        else if (route is not null && access?.Admits(caller, ServiceOf(context)) != true)
        {
            await RefuseAsync(context, StatusCodes.Status403Forbidden, "The token's role or service does not allow this.");
        }
        else
        {
            LimitBody(context, route);
            await ServeAsync(context, caller, next);
        }
    }

    private static async Task ServeAsync(HttpContext context, Caller caller, RequestDelegate next)
    {
        var aborted = context.RequestAborted;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(aborted, caller.Revoked);
        context.RequestAborted = either.Token;
        context.Features.Set(caller);
        try
        {
            await next(context);
        }
        catch (OperationCanceledException) when (caller.Revoked.IsCancellationRequested && !context.Response.HasStarted)
        {
            context.RequestAborted = aborted;
            await ChallengeAsync(context);
        }
        finally
        {
            context.RequestAborted = aborted;
        }
    }

    private static string? TokenOf(HttpRequest request) =>
        request.Headers.Authorization is [{ } header] && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? header[Scheme.Length..].Trim()
            : null;

    private static string? ServiceOf(HttpContext context) =>
        context.GetRouteValue("service") is string segment && RouteName.TryParse(segment, out var name) ? name.Text
        : context.Request.Query["service"] is [var only] ? only : null;

    private static Task ChallengeAsync(HttpContext context)
    {
        context.Response.Headers.WWWAuthenticate = "Bearer";
        return RefuseAsync(context, StatusCodes.Status401Unauthorized, Gatekeeper.Unknown);
    }

    private static Task RefuseAsync(HttpContext context, int status, string fault) => Problems.Of(status, [fault]).ExecuteAsync(context);

    private void LimitBody(HttpContext context, RouteEndpoint? route)
    {
        var (kilobytes, option) = route?.Metadata.GetMetadata<TakesNetwork>() is null
            ? (options.Security.Limits.BodyKilobytes, "--max-body-kb")
            : (options.Security.Limits.NetworkKilobytes, "--max-network-kb");

        // The server enforces this on a body that states no length. One refused here it discards for some seconds, since a sender
        // that is cut off never sees the answer.
        var isTooLong = context.Request.ContentLength > kilobytes * 1024L;
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = isTooLong ? null : kilobytes * 1024L;
        if (isTooLong)
        {
            throw new BadHttpRequestException(
                $"The body may have at most {kilobytes} KB. Send less, or raise {option}.", StatusCodes.Status413PayloadTooLarge);
        }
    }
}
