using System.Buffers;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Options;
using SwanOrleans.Contracts;
using SwanOrleans.Grains;
using SwanOrleans.Grains.Fencing;
using SwanOrleans.Grains.Hosts;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Grains.Metrics;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class GrantRoutes
{
    private static readonly string[] Keys = ["site", "demands", "acknowledge", "waitSeconds", "holding", "holdingDscp", "sent"];
    private static readonly string[] RateKeys = ["destination", "rateMbps"];

    public static void MapGrants(this IEndpointRouteBuilder api) =>
        api.MapPost("/services/{service}/hosts/{host}/grants", PostAsync).Allow(Role.Host)
            .Named("requestGrant", "States a host's demand and gives its grant.")
            .Takes("GrantRequest").Produces<Grant>().OrNotFound("There is no such service.");

    private static async Task<IResult> PostAsync(
        RouteName service,
        RouteName host,
        HttpRequest http,
        HostShims shims,
        IntentCache intent,
        SiloFence fence,
        GrantMetrics metrics,
        IOptions<ControlOptions> options,
        TimeProvider time)
    {
        var request = await ReadSoundAsync(http) ?? await JsonFields.ReadAsync(http, Keys, fields =>
        {
            var read = Read(fields);
            if (fields.HasFaults && read.Site is not null)
            {
                // It will not reach the host's grain, so what that would have found is listed here.
                var refusal = GrantRequestRules.Check(service.Text, host.Text, read, intent.Current);
                refusal?.Faults.ToList().ForEach(fields.Add);
            }

            return read;
        });
        var patience = GrantTimes.Shim + GrantTimes.WaitOf(request, options.Value.GrantLifetime);
        var asking = shims.Of(service.Text, host.Text).Ask(request);

        await ((Task)asking.WaitAsync(fence.IsClustered ? patience : Timeout.InfiniteTimeSpan, time, http.HttpContext.RequestAborted))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!asking.IsCompleted || asking.Exception?.InnerException is TimeoutException or OrleansException)
        {
            asking.Ignore();
            http.HttpContext.RequestAborted.ThrowIfCancellationRequested();

            // A timeout is the shim's own, which has counted it.
            if (asking.Exception?.InnerException is not TimeoutException)
            {
                metrics.Count(GrantOutcome.Unreachable);
            }

            http.HttpContext.Response.Headers.RetryAfter = "1";
            return Problems.Of(StatusCodes.Status503ServiceUnavailable, ["The broker is out of reach. Try again."]);
        }

        return TypedResults.Text(JsonSerializer.SerializeToUtf8Bytes(await asking, GrantJson.Default.Grant), "application/json");
    }

    /// <summary>The quick way to read a body without faults. Any other gives null, and can be read again.</summary>
    private static async ValueTask<GrantRequest?> ReadSoundAsync(HttpRequest http)
    {
        var reader = http.BodyReader;
        var read = await reader.ReadAsync();
        while (!read.IsCompleted)
        {
            reader.AdvanceTo(read.Buffer.Start, read.Buffer.End);
            read = await reader.ReadAsync();
        }

        try
        {
            var body = read.Buffer.IsSingleSegment ? read.Buffer.FirstSpan : read.Buffer.ToArray();
            return JsonSerializer.Deserialize(body, GrantJson.Default.GrantRequest) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            http.Body = new MemoryStream(read.Buffer.ToArray());
            return null;
        }
        finally
        {
            reader.AdvanceTo(read.Buffer.End);
        }
    }

    private static GrantRequest Read(JsonFields fields) => new(
        fields.Text("site")!, fields.List("demands", RateKeys, ReadRate, required: true) ?? [])
    {
        Acknowledge = (long?)fields.Number("acknowledge"),
        WaitSeconds = fields.Number("waitSeconds") ?? 0,
        Holding = fields.List("holding", RateKeys, ReadRate),
        HoldingDscp = (int?)fields.Number("holdingDscp"),
        Sent = fields.List("sent", RateKeys, ReadRate),
    };

    private static DestinationRate ReadRate(JsonFields fields) =>
        new(fields.Text("destination")!, fields.Number("rateMbps", required: true) ?? 0);
}
