using Microsoft.AspNetCore.Http;
using SwanOrleans.Formats;

namespace SwanOrleans.Silo.Api;

internal static class RequestText
{
    /// <param name="source">What faults call the body.</param>
    public static async Task<string> ReadTextAsync(this HttpRequest request, string source)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return InputText.Decode(body.ToArray(), source);
    }
}
