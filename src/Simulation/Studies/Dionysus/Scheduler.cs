namespace SwanOrleans.Simulation.Studies.Dionysus;

/// <summary>The ways to order an update that Dionysus 9 compares.</summary>
internal enum Scheduler
{
    /// <summary>Everything is sent at once, which is unsafe.</summary>
    OneShot,
    Staged,
    Dynamic,

    /// <summary>A flow moves as soon as all of its move is safe.</summary>
    Opportunistic,

    /// <summary>The same, but a flow may move in parts as under <see cref="Dynamic"/>.</summary>
    OpportunisticInParts,
}

internal static class Schedulers
{
    public static Scheduler[] Timed { get; } = [Scheduler.OneShot, Scheduler.Staged, Scheduler.Dynamic];

    public static Scheduler[] Safe { get; } =
        [Scheduler.Staged, Scheduler.Dynamic, Scheduler.Opportunistic, Scheduler.OpportunisticInParts];

    public static string Label(this Scheduler scheduler) => scheduler switch
    {
        Scheduler.OneShot => "one shot",
        Scheduler.Staged => "staged (SWAN)",
        Scheduler.Dynamic => "dynamic (Dionysus)",
        Scheduler.Opportunistic => "opportunistic",
        _ => "opportunistic in parts",
    };
}
