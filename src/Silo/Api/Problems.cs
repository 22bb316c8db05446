using Microsoft.AspNetCore.Http;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;

namespace SwanOrleans.Silo.Api;

/// <summary>Errors as RFC 9457 problem details. The member <c>faults</c> lists every fault that was found.</summary>
internal static class Problems
{
    public static IResult Of(int status, ImmutableArray<string> faults) =>
        Results.Problem(string.Join(' ', faults), statusCode: status, extensions: new Dictionary<string, object?> { ["faults"] = faults });

    public static async Task TranslateAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception failure) when (!context.Response.HasStarted && Of(failure) is { } problem)
        {
            await problem.ExecuteAsync(context);
        }
    }

    private static IResult? Of(Exception failure) => failure switch
    {
        RefusedException { Reason: Refusal.NotFound } refused => Of(StatusCodes.Status404NotFound, refused.Faults),
        RefusedException { Reason: Refusal.Unavailable } refused => Of(StatusCodes.Status503ServiceUnavailable, refused.Faults),
        RefusedException { Reason: Refusal.Conflict } refused => Of(StatusCodes.Status412PreconditionFailed, refused.Faults),
        RefusedException refused => Of(StatusCodes.Status400BadRequest, refused.Faults),
        InputException input => Of(StatusCodes.Status400BadRequest, [.. input.Faults.Select(fault => fault.ToString())]),
        BadHttpRequestException bad => Of(bad.StatusCode, [bad.Message]),
        TimeoutException or OrleansException => Of(StatusCodes.Status503ServiceUnavailable, ["The cluster did not answer. Try again."]),
        _ => null,
    };
}
