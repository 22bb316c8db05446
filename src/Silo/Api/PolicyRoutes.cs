using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class PolicyRoutes
{
    private static readonly string[] Keys = ["method", "steps", "maxLoad", "allocator", "paths", "scratch", "bursts", "burstPenalty"];

    public static void MapPolicy(this IEndpointRouteBuilder api)
    {
        api.MapGet("/policy", GetAsync).Allow(Role.Viewer).WithSummary("How rounds are run.");
        api.MapPut("/policy", PutAsync).Allow(Role.Admin)
            .WithSummary("Replaces the policy, and starts a round. What is left out takes its default.");
    }

    private static async Task<Policy> GetAsync(IntentCache intent) => (await intent.LatestAsync()).Policy;

    private static async Task<Policy> PutAsync(HttpRequest request, IGrainFactory grains)
    {
        var given = await JsonFields.ReadAsync(request, Keys, Read);
        await grains.GetGrain<IIntentGrain>(0).SetPolicy(given);
        return given;
    }

    private static Policy Read(JsonFields fields)
    {
        var usual = new Policy();
        var policy = new Policy
        {
            Method = fields.Text("method", required: false) ?? usual.Method,
            Steps = fields.Whole("steps"),
            MaxLoad = fields.Number("maxLoad"),
            Allocator = fields.Text("allocator", required: false) ?? usual.Allocator,
            Paths = fields.Whole("paths") ?? usual.Paths,
            Scratch = fields.Number("scratch") ?? usual.Scratch,
            Bursts = fields.Number("bursts"),
            BurstPenalty = fields.Number("burstPenalty"),
        };
        PolicyRules.Faults(policy).ToList().ForEach(fields.Add);
        return policy;
    }
}
