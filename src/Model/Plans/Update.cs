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
