using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Updates.Dynamic;

internal enum RuleState
{
    Absent,
    Installing,
    Installed,
    Removing,
}

/// <summary>Rules that go in together and come out together: a tunnel's, or one version of a flow's WCMP weights.</summary>
/// <param name="subject">What it is for. Only its text is used.</param>
internal sealed class RuleSet(object subject, string[] switches, Func<string, Operation> add, Func<string, Operation> remove)
{
    public string Name => $"{subject}";

    public string[] Switches => switches;

    public Func<string, Operation> Add => add;

    public Func<string, Operation> Remove => remove;

    /// <summary>What it takes of the tables that have a limit.</summary>
    public ResourceClaim[] Entries { get; init; } = [];

    public RuleState State { get; set; }

    /// <summary>True if the new plan has it.</summary>
    public bool IsWanted { get; set; }

    /// <summary>The flows that cannot end their move without it.</summary>
    public List<Mover> Takers { get; } = [];

    /// <summary>The flows that send traffic through it and are to stop.</summary>
    public List<Mover> Holders { get; } = [];

    /// <summary>The tables that count it in <see cref="Resource.Reserved"/>.</summary>
    public List<Resource> ReservedAt { get; } = [];

    /// <summary>How many of its operations are under way.</summary>
    public int UnderWay { get; set; }

    public bool IsSettled => State == (IsWanted ? RuleState.Installed : RuleState.Absent);
}
