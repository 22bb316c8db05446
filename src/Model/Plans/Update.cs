namespace SwanOrleans.Model;

/// <summary>A way from one plan to another, with each flow held at the lower of its two rates.</summary>
/// <param name="PeakLoad">
/// The highest load / capacity of any link, when each tunnel of a moving flow counts with the larger of its two rates.
/// </param>
public abstract record Update(string Method, double PeakLoad);

/// <summary>An update in steps: every switch finishes one before any starts the next.</summary>
/// <param name="Stages">The old plan, the stages between, and the new plan.</param>
public sealed record StagedUpdate(string Method, double PeakLoad, ImmutableArray<Stage> Stages) : Update(Method, PeakLoad)
{
    public int Steps => Stages.Length - 1;
}

public sealed record Stage(ImmutableArray<FlowSplit> Flows);

/// <summary>Where the flow named <paramref name="Name"/> sends its traffic at one moment.</summary>
public sealed record FlowSplit(string Name, ImmutableArray<Tunnel> Tunnels);

/// <summary>An update in which each flow moves as soon as there is room for it, as it ran on a modelled clock.</summary>
/// <param name="Moves">In order of their start. Those of one flow do not overlap.</param>
public sealed record DynamicUpdate(string Method, double PeakLoad, ImmutableArray<Move> Moves) : Update(Method, PeakLoad);

/// <summary>One change of a flow's split or rate.</summary>
/// <param name="Tunnels">All the flow's tunnels as they are afterwards. They carry less than its held rate while it is limited.</param>
public sealed record Move(string Flow, double StartMs, double EndMs, ImmutableArray<Tunnel> Tunnels);
