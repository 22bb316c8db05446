using System.Globalization;
using Microsoft.AspNetCore.Http;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;

namespace SwanOrleans.Silo.Api;

/// <summary>Reads a query string as strictly as <see cref="JsonFields"/> reads a body. A misspelt filter must not give all.</summary>
internal sealed class QueryFields(IQueryCollection query)
{
    private static readonly string[] TimeFormats = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];

    private readonly List<string> _keys = [];
    private readonly List<string> _faults = [];

    public void Add(string fault) => _faults.Add(fault);

    public string? Text(string key)
    {
        _keys.Add(key);
        if (query[key].Count > 1)
        {
            Add($"{key} is given more than once. Give one.");
        }

        return query[key].FirstOrDefault();
    }

    public DateTimeOffset? Time(string key) => Parse<DateTimeOffset>(key, "a date or a time, such as 2026-03-01T14:00Z", text =>
        DateTimeOffset.TryParseExact(text, TimeFormats, null, DateTimeStyles.AssumeUniversal, out var time) ? time : null);

    public int? Count(string key, int most) => Parse<int>(key, $"a whole number from 1 to {most}", text =>
        int.TryParse(text, out var count) && count >= 1 && count <= most ? count : null);

    public bool Flag(string key) => Parse<bool>(key, "true or false", text => bool.TryParse(text, out var flag) ? flag : null) ?? false;

    /// <summary>By the key <c>format</c>, or else by what the request accepts.</summary>
    public bool WantsCsv(HttpRequest request)
    {
        var format = Text("format");
        if (format is not (null or "json" or "csv"))
        {
            Add($"format is {Printable.Quote(format)}. Give json or csv.");
        }

        return format is null
            ? request.GetTypedHeaders().Accept.MaxBy(type => type.Quality ?? 1)?.MediaType == "text/csv"
            : format == "csv";
    }

    /// <summary>Call it when every key has been read.</summary>
    /// <exception cref="RefusedException">The query has faults.</exception>
    public void Finish()
    {
        _faults.AddRange(query.Keys.Except(_keys).Select(key => Spelling.Unknown("parameter", key, _keys, "remove it")));
        if (_faults is not [])
        {
            throw new RefusedException(Refusal.Invalid, [.. _faults]);
        }
    }

    private T? Parse<T>(string key, string expected, Func<string, T?> parse)
        where T : struct
    {
        var text = Text(key);
        var value = text is null ? null : parse(text);
        if (text is not null && value is null)
        {
            Add($"{key} is {Printable.Quote(text)}. Give {expected}.");
        }

        return value;
    }
}
