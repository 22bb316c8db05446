using System.Text.Json;
using System.Text.Json.Serialization;
using Orleans.Storage;

namespace SwanOrleans.Silo.Storage;

/// <summary>Stored records are plain JSON, the same in SQLite and in blobs, and name no .NET type.</summary>
internal sealed class RecordJson : IGrainStorageSerializer
{
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public BinaryData Serialize<T>(T? input) => BinaryData.FromObjectAsJson(input, Options);

    public T Deserialize<T>(BinaryData input) => input.ToObjectFromJson<T>(Options)!;
}
