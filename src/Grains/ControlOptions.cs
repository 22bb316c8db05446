namespace SwanOrleans.Grains;

/// <summary>The mode, limits and times that the control plane runs by. A time must be above zero, unless it says otherwise.</summary>
public sealed class ControlOptions
{
    /// <summary>The controller plans as ever, but writes to no switch and grants nothing.</summary>
    public bool IsShadow { get; set; }

    /// <summary>The time between rounds when nothing asks for one sooner.</summary>
    public TimeSpan Period { get; set; } = TimeSpan.FromMinutes(5);

    /// <summary>How long a grant is valid, and so the most that a silent host can hold up a round.</summary>
    public TimeSpan GrantLifetime { get; set; } = TimeSpan.FromSeconds(10);

    public int MostServices { get; set; } = 10_000;

    /// <summary>For one service at one site.</summary>
    public int MostHosts { get; set; } = 100_000;

    /// <summary>For how many days after its own a day's usage is kept.</summary>
    public int UsageDays { get; set; } = 90;

    /// <summary>How long a switch may take over one batch. Below 15 s: a batch may wait behind another, and a call gets 30.</summary>
    public TimeSpan SwitchTimeout { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a survey waits for a switch that says nothing. It waits half as long for one that is busy with a change.</summary>
    public TimeSpan SwitchSilence { get; set; } = TimeSpan.FromSeconds(1);

    /// <summary>How far behind its packets a switch's counter may be. It is zero for emulated switches.</summary>
    public TimeSpan CounterLag { get; set; }

    /// <summary>How often each switch's tables are compared with the last reading, and its cables probed, between rounds.</summary>
    public TimeSpan AuditPeriod { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>How long a switch that kept failing counts as out of reach, and one that was full as having no more room.</summary>
    public TimeSpan Probation { get; set; } = TimeSpan.FromMinutes(1);

    /// <summary>How long a round waits for switches of a new network to connect before it goes on without them.</summary>
    public TimeSpan ConnectGrace { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>How long allocation may take before it settles for the best plan so far, which may be less fair.</summary>
    public TimeSpan AllocateBudget { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary>How long planning may take before the round is given up and the last good plan stays.</summary>
    public TimeSpan SolveTimeout { get; set; } = TimeSpan.FromMinutes(2);

    /// <summary>How long a link is held out of service when it comes back for the second time. Each further return doubles it.</summary>
    public TimeSpan FirstHold { get; set; } = TimeSpan.FromSeconds(5);

    public TimeSpan LongestHold { get; set; } = TimeSpan.FromMinutes(5);

    /// <summary>How long a link must serve for its earlier failures to be forgotten.</summary>
    public TimeSpan FlapMemory { get; set; } = TimeSpan.FromMinutes(1);

    /// <summary>How long a flow stays policed after it was last found above its allocation.</summary>
    public TimeSpan PolicingHold { get; set; } = TimeSpan.FromMinutes(15);

    /// <summary>The least time from one round to one that grown demand asks for.</summary>
    public TimeSpan DemandGap { get; set; } = TimeSpan.FromSeconds(5);
}
