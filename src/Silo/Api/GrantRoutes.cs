using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Hosts;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Silo.Api;

internal static class GrantRoutes
{
    private static readonly string[] Keys = ["site", "demands", "acknowledge", "waitSeconds", "holding", "holdingDscp"];
    private static readonly string[] RateKeys = ["destination", "rateMbps"];

    public static void MapGrants(this IEndpointRouteBuilder api) =>
        api.MapPost("/services/{service}/hosts/{host}/grants", PostAsync).WithSummary("States a host's demand and gives its grant.");

    private static async Task<Grant> PostAsync(
        RouteName service, RouteName host, HttpRequest http, IGrainFactory grains, IntentCache intent)
    {
        var request = await JsonFields.ReadAsync(http, Keys, fields =>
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
        return await grains.GetGrain<IHostShimGrain>(CompoundKey.Join(service.Text, host.Text))
            .Ask(request).WaitAsync(http.HttpContext.RequestAborted);
    }

    private static GrantRequest Read(JsonFields fields) => new(
        fields.Text("site")!, fields.List("demands", RateKeys, ReadRate, required: true) ?? [])
    {
        Acknowledge = (long?)fields.Number("acknowledge"),
        WaitSeconds = fields.Number("waitSeconds") ?? 0,
        Holding = fields.List("holding", RateKeys, ReadRate),
        HoldingDscp = (int?)fields.Number("holdingDscp"),
    };

    private static DestinationRate ReadRate(JsonFields fields) =>
        new(fields.Text("destination")!, fields.Number("rateMbps", required: true) ?? 0);
}
