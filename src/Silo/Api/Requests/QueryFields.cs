using System.Globalization;
using Microsoft.AspNetCore.Http;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;

namespace SwanOrleans.Silo.Api;

/// <summary>Reads a query string as strictly as <see cref="JsonFields"/> reads a body. A misspelt filter must not give all.</summary>
internal sealed class QueryFields(HttpRequest request)
{
    private static readonly string[] TimeFormats = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];

    private readonly List<string> _faults = [];

    public void Add(string fault) => _faults.Add(fault);

    public string? Read(TextKey key) => Text(key);

    public DateTimeOffset? Read(TimeKey key) => Parse<DateTimeOffset?>(key, "a date or a time, such as 2026-03-01T14:00Z", text =>
        DateTimeOffset.TryParseExact(text, TimeFormats, null, DateTimeStyles.AssumeUniversal, out var time) ? time : null);

    public int? Read(CountKey key) => Parse<int?>(key, $"a whole number from 1 to {key.Most}", text =>
        int.TryParse(text, out var count) && count >= 1 && count <= key.Most ? count : null);

    public bool Read(FlagKey key) => Parse<bool?>(key, "true or false", text => bool.TryParse(text, out var flag) ? flag : null) ?? false;

    public string? Read(ChoiceKey key) => Parse(key, $"{string.Join(", ", key.Choices[..^1])} or {key.Choices[^1]}", text =>
        key.Choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase)));

    /// <summary>By <see cref="ChoiceKey.Format"/>, or else by what the request accepts.</summary>
    public bool WantsCsv() => Read(ChoiceKey.Format) is { } format
        ? format == "csv"
        : request.GetTypedHeaders().Accept.MaxBy(type => type.Quality ?? 1)?.MediaType == "text/csv";

    /// <summary>Call it when every key has been read. The known keys are those that the route declares, and so documents.</summary>
    /// <exception cref="RefusedException">The query has faults.</exception>
    public void Finish()
    {
        var known = request.HttpContext.GetEndpoint()!.Metadata.GetOrderedMetadata<QueryKey>().Select(key => key.Name).ToList();
        _faults.AddRange(request.Query.Keys.Except(known).Select(key => Spelling.Unknown("parameter", key, known, "remove it")));
        if (_faults is not [])
        {
            throw new RefusedException(Refusal.Invalid, [.. _faults]);
        }
    }

    private string? Text(QueryKey key)
    {
        var values = request.Query[key.Name];
        if (values.Count > 1)
        {
            Add($"{key.Name} is given more than once. Give one.");
        }

        return values.FirstOrDefault();
    }

    private T? Parse<T>(QueryKey key, string expected, Func<string, T?> parse)
    {
        var text = Text(key);
        var value = text is null ? default : parse(text);
        if (text is not null && value is null)
        {
            Add($"{key.Name} is {Printable.Quote(text)}. Give {expected}.");
        }

        return value;
    }
}
