using System.Text.Encodings.Web;
using System.Text.Json;

namespace SwanOrleans.Cli.Output;

internal static class JsonOutput
{
    private static readonly JsonSerializerOptions Options =
        new(JsonSerializerDefaults.Web) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static void WriteJsonLine<T>(this Terminal terminal, T value) =>
        terminal.WriteJson(stream => JsonSerializer.Serialize(stream, value, Options));
}
