using System.Text.Json;
using System.Text.Json.Serialization;

namespace SwanOrleans.Cli.Remote;

/// <summary>What a silo answered to a request that succeeded.</summary>
/// <param name="Tag">Its ETag, with the quotes.</param>
internal sealed record Answer(string Text, string? Tag)
{
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Whole, with any members that this release does not know.</summary>
    public JsonElement Json => As<JsonElement>();

    /// <exception cref="JsonException">It is something else, so what answered is no silo of this release.</exception>
    public T As<T>() => JsonSerializer.Deserialize<T>(Text, Options) ?? throw new JsonException("The answer is null.");
}
