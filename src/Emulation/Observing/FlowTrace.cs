namespace SwanOrleans.Emulation;

/// <summary>Where the tables take a flow, in shares of its rate, so that a new rate needs no new trace.</summary>
internal sealed class FlowTrace
{
    /// <summary>One for each origin, and one more for each side of each meter that it meets.</summary>
    public List<Branch> Branches { get; } = [];

    /// <summary>Everything that was looked up, found or not. No other change to a table can alter the trace.</summary>
    public List<TablePlace> Reads { get; } = [];

    public List<(Meter Meter, Branch Branch, double Share)> Offers { get; } = [];

    /// <summary>The first way in which some of it is lost, or would be at a higher rate, as the end of a sentence.</summary>
    public string? Fault => Branches.Find(branch => branch.Fault is not null)?.Fault;
}

/// <summary>Part of a trace. Its shares are those of an origin's rate, if all of that came this way at every meter.</summary>
/// <param name="fork">The branch that it left, at which meter, and on which side of the meter's rate.</param>
internal sealed class Branch(Origin origin, (Branch From, Meter Meter, bool IsAbove)? fork = null)
{
    public Origin Origin => origin;

    /// <summary>Whether some meter on the way has found it above its rate.</summary>
    public bool IsExcess { get; } = fork is { IsAbove: true } or { From.IsExcess: true };

    /// <summary>The share of its origin's traffic that the meters now send this way.</summary>
    public double Portion => fork is var (from, meter, isAbove) ? from.Portion * (isAbove ? 1 - meter.WithinShare : meter.WithinShare) : 1;

    public List<Hop> Hops { get; } = [];

    public List<(ByteCounter Counter, double Share)> Counters { get; } = [];

    /// <summary>The rules that it meets, each with the time that a packet takes to get there.</summary>
    public List<(FlowRule Rule, double LatencyMs)> Rules { get; } = [];

    /// <summary>The shares that reach the destination's hosts, each with its last link.</summary>
    public List<(Hop? Last, double Share)> Deliveries { get; } = [];

    public string? Fault { get; set; }

    /// <summary>The rates that its links and counters now hold for it.</summary>
    public Rates Laid { get; set; }
}

internal sealed record Hop(LinkState Link, uint Queue, double Share, Hop? Previous);
