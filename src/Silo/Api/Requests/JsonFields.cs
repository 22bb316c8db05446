using System.Text.Json;
using Microsoft.AspNetCore.Http;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;

namespace SwanOrleans.Silo.Api;

/// <summary>Reads a JSON object member by member, and collects every fault rather than stopping at the first.</summary>
internal readonly struct JsonFields
{
    private const int MostFaults = 100;

    private readonly JsonElement _element;
    private readonly string _path;
    private readonly List<string> _faults;

    private JsonFields(JsonElement element, string path, string[] keys, List<string> faults)
    {
        (_element, _path, _faults) = (element, path, faults);
        if (element.ValueKind != JsonValueKind.Object)
        {
            Add($"{(path is "" ? "The body" : path.TrimEnd('.'))} must be an object with the keys {string.Join(", ", keys)}.");
            return;
        }

        foreach (var member in element.EnumerateObject())
        {
            if (Array.FindIndex(keys, member.NameEquals) < 0)
            {
                Add($"{path}{member.Name}: {Spelling.Unknown("key", member.Name, keys, "remove it")}");
            }
        }
    }

    /// <exception cref="RefusedException">The body has faults. It lists those that <paramref name="read"/> met too.</exception>
    public static async Task<T> ReadAsync<T>(HttpRequest request, string[] keys, Func<JsonFields, T> read)
    {
        try
        {
            using var body =
                await JsonDocument.ParseAsync(request.Body, new() { AllowDuplicateProperties = false }, request.HttpContext.RequestAborted);
            List<string> faults = [];
            var value = read(new JsonFields(body.RootElement, "", keys, faults));
            return faults is [] ? value : throw new RefusedException(Refusal.Invalid, [.. faults]);
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            // Text that is not valid UTF-8 is only found out, by the second of these, when it is read.
            throw new RefusedException(Refusal.Invalid, $"The body is not valid JSON. {failure.Message}");
        }
    }

    public bool HasFaults => _faults.Count > 0;

    public void Add(string fault)
    {
        if (_faults.Count < MostFaults)
        {
            _faults.Add(fault);
        }
    }

    public string? Text(string key, bool required = true) => Find(key, JsonValueKind.String, "a string", required)?.GetString();

    public double? Number(string key, bool required = false) => Find(key, JsonValueKind.Number, "a number", required)?.GetDouble();

    public int? Whole(string key)
    {
        var value = Find(key, JsonValueKind.Number, "a whole number", required: false);
        if (value is not { } number)
        {
            return null;
        }

        if (number.TryGetInt32(out var whole))
        {
            return whole;
        }

        Add($"{_path}{key} is {Printable.Quote(number.GetRawText())}. Give a whole number, such as 3.");
        return null;
    }

    public ImmutableArray<T>? List<T>(string key, string[] keys, Func<JsonFields, T> read, bool required = false)
    {
        var (path, faults) = (_path + key, _faults);
        return Find(key, JsonValueKind.Array, "a list", required)?.EnumerateArray()
            .Select((item, index) => read(new JsonFields(item, $"{path}[{index}].", keys, faults))).ToImmutableArray();
    }

    public ImmutableArray<string>? Texts(string key)
    {
        var items = Find(key, JsonValueKind.Array, "a list of strings", required: false)?.EnumerateArray().ToList();
        if (items?.FindIndex(item => item.ValueKind != JsonValueKind.String) is { } index and >= 0)
        {
            Add($"{_path}{key}[{index}] is {Printable.Quote(items[index].GetRawText())}. Give a string.");
            return null;
        }

        return items?.Select(item => item.GetString()!).ToImmutableArray();
    }

    private JsonElement? Find(string key, JsonValueKind kind, string expected, bool required)
    {
        if (_element.ValueKind != JsonValueKind.Object)
        {
            return null;
        }

        var isGiven = _element.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null;
        if (isGiven && value.ValueKind == kind)
        {
            return value;
        }

        if (isGiven || required)
        {
            Add($"{_path}{key} is {(isGiven ? Printable.Quote(value.GetRawText()) : "missing")}. Give {expected}.");
        }

        return null;
    }
}
