using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class PauseRoutes
{
    private static readonly string[] Keys = ["reason"];

    public static void MapPause(this IEndpointRouteBuilder api)
    {
        api.MapPut("/pause", PutAsync).Allow(Role.Admin)
            .Named("pause", "Stops the controller from changing switches and allocations.").Takes("PauseRequest");
        api.MapDelete("/pause", DeleteAsync).Allow(Role.Admin).Named("resume", "Lets the controller go on.");
    }

    private static async Task<Pause> PutAsync(HttpContext http, Editor editor, TimeProvider time)
    {
        var reason = http.Features.GetRequiredFeature<IHttpRequestBodyDetectionFeature>().CanHaveBody
            ? await JsonFields.ReadAsync(http.Request, Keys, fields => fields.Text("reason", required: false))
            : null;
        return await editor.Intent.Pause(new(editor.Edit.By.Name, time.GetUtcNow(), reason), editor.Edit);
    }

    private static async Task<NoContent> DeleteAsync(Editor editor)
    {
        await editor.Intent.Unpause(editor.Edit);
        return TypedResults.NoContent();
    }
}
