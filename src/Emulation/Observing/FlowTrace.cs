namespace SwanOrleans.Emulation;

/// <summary>Where the tables take a flow, in shares of its rate, so that a new rate needs no new trace.</summary>
internal sealed class FlowTrace
{
    public List<(LinkState Link, double Share)> Links { get; } = [];

    public List<(ByteCounter Counter, double Share)> Counters { get; } = [];

    /// <summary>The rules that it meets, each with the time that a packet takes to get there.</summary>
    public List<(FlowRule Rule, double LatencyMs)> Rules { get; } = [];

    /// <summary>Everything that was looked up, found or not. No other change to a table can alter the trace.</summary>
    public List<TablePlace> Reads { get; } = [];

    /// <summary>The share that reaches the destination's hosts.</summary>
    public double Delivered { get; set; }

    /// <summary>The first way in which some of it is lost, as the end of a sentence.</summary>
    public string? Fault { get; set; }
}
