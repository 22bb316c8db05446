using System.CommandLine;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Input;

/// <summary>The options that stand in for what a network file leaves out.</summary>
internal sealed class LinkOptions
{
    private readonly Option<double> _capacity = SharedOptions.Rate("--capacity", "The capacity of links that state none.");

    private readonly Option<double> _latency = SharedOptions.Parsed<double>(
        "--latency",
        "The latency of links that state none, and have no length and no coordinates.",
        "a time of 0 or more, such as 2 (ms) or 500us",
        text => Units.TryParseLatency(text, out var ms) ? ms : null);

    public Option[] All => [_capacity, _latency];

    public void AddTo(Command command) => Array.ForEach(All, command.Add);

    /// <param name="mayAssume">False where the network goes to a real controller.</param>
    public LinkDefaults Read(ParseResult parsed, bool mayAssume = true) =>
        new() { CapacityMbps = parsed.GetOptional(_capacity), LatencyMs = parsed.GetOptional(_latency), MayAssume = mayAssume };
}
