using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class PolicyRoutes
{
    public static void MapPolicy(this IEndpointRouteBuilder api)
    {
        api.MapGet("/policy", GetAsync).Allow(Role.Viewer).Named("getPolicy", "How rounds are run.").GivesETag();
        api.MapPut("/policy", PutAsync).Allow(Role.Admin)
            .Named("setPolicy", "Replaces the policy, and starts a round. What is left out takes its default.").Takes("Policy").GivesETag();
    }

    private static async Task<Policy> GetAsync(HttpResponse response, IntentCache intent)
    {
        var policy = (await intent.LatestAsync()).Policy;
        response.Headers.ETag = IntentTags.Of(policy);
        return policy;
    }

    private static async Task<Policy> PutAsync(HttpContext http, Editor editor)
    {
        var given = await JsonFields.ReadAsync(http.Request, PolicyRules.Keys, Read);
        http.Response.Headers.ETag = IntentTags.Of((await editor.Intent.SetPolicy(given, editor.Edit)).After.Policy);
        return given;
    }

    private static Policy Read(JsonFields fields)
    {
        var policy = PolicyRules.Read(key => fields.Text(key, required: false), fields.Whole, key => fields.Number(key));
        PolicyRules.Faults(policy).ToList().ForEach(fields.Add);
        return policy;
    }
}
