using System.Diagnostics.Metrics;
using System.Text.Json;

namespace SwanOrleans.Grains.Metrics;

internal static class Labels
{
    public static KeyValuePair<string, object?> Of(string key, string value) => new(key, value);

    public static KeyValuePair<string, object?> Of(string key, Enum value) => new(key, Word(value));

    /// <summary>As the HTTP API spells it.</summary>
    public static string Word(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <summary>Prometheus cannot see the rise of a series that first appears at 1.</summary>
    public static Counter<long> StartAtZero<T>(this Counter<long> counter, string key)
        where T : struct, Enum
    {
        Array.ForEach(Enum.GetValues<T>(), value => counter.Add(0, Of(key, value)));
        return counter;
    }

    /// <summary>How many there are of each value, with a zero for the others.</summary>
    public static Measurement<int>[] Tally<T>(string key, IEnumerable<T> values)
        where T : struct, Enum
    {
        var counts = values.CountBy(value => value).ToDictionary();
        return [.. Enum.GetValues<T>().Select(value => new Measurement<int>(counts.GetValueOrDefault(value), Of(key, value)))];
    }
}
