namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>A resource node of the dependency graph: one gauge of a link, in Mbps, or the table of a switch, in entries.</summary>
internal sealed class Resource(string name, bool isTable)
{
    public string Name => name;

    public bool IsTable => isTable;

    public double Limit { get; set; }

    /// <summary>Covers the noise of the running sums.</summary>
    public double Tolerance { get; set; } = 1e-9;

    /// <summary>The most that can be in use, whichever of the operations under way have happened.</summary>
    public double Load { get; set; }

    /// <summary>What the moves that have not started will take.</summary>
    public double MoveNeed { get; set; }

    /// <summary>What raises and idle tunnels will take. Nothing waits for those, so they come last.</summary>
    public double LateNeed { get; set; }

    /// <summary>The part of <see cref="MoveNeed"/> that is kept for the flows of its own component (Dionysus 6.3).</summary>
    public double Reserved { get; set; }

    /// <summary>What the move that is being worked out has taken so far.</summary>
    public double Claimed { get; set; }

    /// <summary>How many things under way will give some of it back.</summary>
    public int Releasing { get; set; }

    /// <summary>Its strongly connected component, or -1 while it holds nothing up.</summary>
    public int Component { get; set; } = -1;

    /// <summary>The flows that use it at some time.</summary>
    public List<Mover> Users { get; } = [];

    /// <summary>The flows that give some of it back by moving, and maybe some that have done so.</summary>
    public List<Mover> Leavers { get; } = [];

    public WaitList Waiting { get; } = new();

    public double Free => Limit - Load + Tolerance;

    /// <summary>What is free and needed by nobody. Negative while it is a bottleneck.</summary>
    public double Surplus => Free - MoveNeed - LateNeed;

    public bool HoldsUpMoves => MoveNeed > Math.Max(Free, Tolerance);

    public bool IsOverloaded => !isTable && Free < 0;

    public double RoomFor(Mover flow) => flow.Component == Component ? Free : Free - Reserved;
}

/// <summary>An amount of a resource.</summary>
internal readonly record struct ResourceClaim(Resource Resource, double Amount);
