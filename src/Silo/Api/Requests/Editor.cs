using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;
using SwanOrleans.Contracts;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

/// <summary>What a route needs to change the intent: the grain, and the request's caller and conditions. It is a parameter.</summary>
internal sealed record Editor(IIntentGrain Intent, Edit Edit)
{
    /// <exception cref="RefusedException">A condition cannot be read. To ignore it could lose another's edit.</exception>
    public static async ValueTask<Editor?> BindAsync(HttpContext context)
    {
        var headers = context.Request.Headers;
        var edit = new Edit((await Caller.BindAsync(context))!.Author)
        {
            IfMatch = headers.IfMatch is [] ? null : [.. Tags(HeaderNames.IfMatch, headers.IfMatch).Where(tag => !tag.IsWeak).Select(Text)],
            IfNoneMatch = headers.IfNoneMatch is [] ? [] : [.. Tags(HeaderNames.IfNoneMatch, headers.IfNoneMatch).Select(Text)],
        };
        return new(context.RequestServices.GetRequiredService<IGrainFactory>().GetGrain<IIntentGrain>(0), edit);
    }

    private static string Text(EntityTagHeaderValue tag) => tag.Tag.ToString();

    private static IList<EntityTagHeaderValue> Tags(string header, StringValues values) =>
        EntityTagHeaderValue.TryParseStrictList(values!, out var tags)
            ? tags
            : throw new RefusedException(Refusal.Invalid, $"{header} must be *, or an ETag with its double quotes.");
}
