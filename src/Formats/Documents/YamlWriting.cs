using System.Text.Json;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace SwanOrleans.Formats;

internal static partial class YamlWriting
{
    public static string FromJson(string json)
    {
        using var document = JsonDocument.Parse(json);
        using var text = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(text, EmitterSettings.Default.WithIndentedSequences().WithNewLine("\n"));
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Write(emitter, document.RootElement, isInList: false);
        emitter.Emit(new DocumentEnd(true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    /// <param name="isInList">Then it stays on one line, so that each item of a list has a line.</param>
    private static void Write(Emitter emitter, JsonElement value, bool isInList)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                emitter.Emit(new MappingStart(default, default, true, isInList ? MappingStyle.Flow : MappingStyle.Block));
                foreach (var property in value.EnumerateObject())
                {
                    emitter.Emit(Text(property.Name));
                    Write(emitter, property.Value, isInList);
                }

                emitter.Emit(new MappingEnd());
                break;
            case JsonValueKind.Array:
                emitter.Emit(new SequenceStart(default, default, true, isInList ? SequenceStyle.Flow : SequenceStyle.Block));
                foreach (var item in value.EnumerateArray())
                {
                    Write(emitter, item, isInList: true);
                }

                emitter.Emit(new SequenceEnd());
                break;
            default:
                emitter.Emit(value.ValueKind == JsonValueKind.String ? Text(value.GetString()!) : new Scalar(value.GetRawText()));
                break;
        }
    }

    private static Scalar Text(string text) =>
        new(default, default, text, PlainWord().IsMatch(text) ? ScalarStyle.Plain : ScalarStyle.DoubleQuoted, true, true);

    // Unquoted, a site named NO is false to a reader of YAML 1.1, and one named 010 is eight.
    [GeneratedRegex(@"\A(?!(?i:y|n|yes|no|on|off|true|false|null)\z)[A-Za-z][A-Za-z0-9_.-]*\z")]
    private static partial Regex PlainWord();
}
