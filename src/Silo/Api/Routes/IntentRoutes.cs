using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

/// <summary>All that an operator has said, as one document.</summary>
internal static class IntentRoutes
{
    private static readonly FlagKey DryRun = new("dryRun", "Give the differences, and store nothing.");

    public static void MapIntent(this IEndpointRouteBuilder api)
    {
        api.MapGet("/intent", GetAsync).Allow(Role.Viewer)
            .Named("exportIntent", "The network, the services, the policy, the drains and the pause.").Gives("Intent").GivesETag();
        api.MapPut("/intent", (HttpContext http, Editor editor) => EditAsync(http, editor.Edit, editor.Intent.Import))
            .Allow(Role.Admin).WithMetadata(new TakesNetwork())
            .Named("importIntent", "Replaces the whole intent, so what the body leaves out is removed.")
            .Reads(DryRun).Takes("Intent").GivesETag();
        api.MapPatch("/intent", (HttpContext http, Editor editor) => EditAsync(http, editor.Edit, editor.Intent.Apply))
            .Allow(Role.Admin).WithMetadata(new TakesNetwork())
            .Named("applyIntent", "Lays the body over the intent, so what it leaves out stays.").Reads(DryRun).Takes("Intent").GivesETag();
    }

    /// <summary>It reads storage and not this silo's copy, since the answer may be kept as a backup.</summary>
    private static async Task<ContentHttpResult> GetAsync(HttpResponse response, IntentCache cache)
    {
        var intent = (await cache.LoadAsync()).Document;
        response.Headers.ETag = IntentTags.Of(intent);
        return TypedResults.Text(IntentFile.ToJson(intent), "application/json");
    }

    private static async Task<Ok<IntentEdited>> EditAsync(HttpContext http, Edit edit, Func<string, Edit, Task<EditOutcome>> send)
    {
        var query = new QueryFields(http.Request);
        var isDryRun = query.Read(DryRun);
        query.Finish();
        var outcome = await send(await http.Request.ReadTextAsync("intent"), edit with { IsDryRun = isDryRun });
        var tag = IntentTags.Of(isDryRun ? outcome.Before : outcome.After);
        http.Response.Headers.ETag = tag;
        return TypedResults.Ok(new IntentEdited(isDryRun, tag, outcome.Differences, outcome.Warnings));
    }
}

/// <param name="Etag">Of the intent as it is now stored. After a dry run, that is what the differences are from.</param>
public sealed record IntentEdited(bool DryRun, string Etag, ImmutableArray<Difference> Differences, ImmutableArray<string> Warnings);
