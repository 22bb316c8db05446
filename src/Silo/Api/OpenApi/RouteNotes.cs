using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace SwanOrleans.Silo.Api;

/// <summary>What the OpenAPI document cannot tell from a handler's signature. A schema is one of those in openapi.yaml.</summary>
internal static class RouteNotes
{
    /// <param name="operation">Generated clients name their methods by it, so it never changes.</param>
    public static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string operation, string summary) =>
        route.WithName(operation).WithSummary(summary);

    /// <summary>Unlike <c>Accepts</c>, it refuses no content type: curl calls whatever it sends a form.</summary>
    public static RouteHandlerBuilder Takes(this RouteHandlerBuilder route, string body) => route.WithMetadata(new BodyNote(body));

    public static RouteHandlerBuilder Gives(this RouteHandlerBuilder route, string schema) => route.WithMetadata(new AnswerNote(schema));

    /// <summary>The route reads these keys of the query through <see cref="QueryFields"/>, which refuses any other.</summary>
    public static RouteHandlerBuilder Reads(this RouteHandlerBuilder route, params QueryKey[] keys) => route.WithMetadata(keys);

    public static RouteHandlerBuilder GivesETag(this RouteHandlerBuilder route) => route.WithMetadata(new ETagNote());

    /// <summary>For an answer beyond those that follow from the route's access, body, query and conditions.</summary>
    public static RouteHandlerBuilder Or(this RouteHandlerBuilder route, int status, string when) =>
        route.WithMetadata(new StatusNote(status, when));

    public static RouteHandlerBuilder OrNotFound(this RouteHandlerBuilder route, string when) =>
        route.Or(StatusCodes.Status404NotFound, when);

    public static RouteHandlerBuilder OrNoPlan(this RouteHandlerBuilder route) => route.OrNotFound("No round has finished yet.");
}

/// <param name="Body">Its name among the request bodies.</param>
internal sealed record BodyNote(string Body);

internal sealed record AnswerNote(string Schema);

internal sealed record ETagNote;

internal sealed record StatusNote(int Status, string When);
