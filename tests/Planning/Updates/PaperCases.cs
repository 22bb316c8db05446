using static SwanOrleans.Planning.Tests.Updates.TestPlans;

namespace SwanOrleans.Planning.Tests.Updates;

/// <summary>The worked examples of the update papers. All flows are elastic.</summary>
public static class PaperCases
{
    /// <summary>SWAN, Figure 4: two flows trade places on links of 1,500 Mbps.</summary>
    public static PlanChange Swap { get; } = SwapAt(1000);

    /// <summary>The swap with just 10% of scratch capacity.</summary>
    public static PlanChange SwapTight { get; } = SwapAt(1350);

    public static PlanChange SwapFull { get; } = SwapAt(1500);

    /// <summary>The congestion-minimizing update paper, Figure 1.</summary>
    public static PlanChange ThreeFlows { get; } = Moving(
        Links(1000, "R1 R2 R5", "R1 R6 R5", "R3 R2", "R3 R4 R5"),
        ("A", 200, "R1 R6 R5", "R1 R2 R5"),
        ("B", 1000, "R1 R2 R5", "R1 R6 R5"),
        ("C", 800, "R3 R4 R5", "R3 R2 R5"));

    public static PlanChange ThreeFlowsWhole { get; } = ThreeFlows.WithFlows(flow => flow with { Splittable = false });

    /// <summary>Dionysus, Figure 2.</summary>
    public static PlanChange Straggler { get; } = Moving(
        Links(10_000, "S1 S4 S5", "S2 S1 S5", "S3 S2 S5", "S3 S5", "S4 S1"),
        ("F1", 5000, "S1 S4 S5", "S1 S5"),
        ("F2", 5000, "S2 S1 S5", "S2 S5"),
        ("F3", 10_000, "S3 S2 S5", "S3 S5"),
        ("F4", 5000, "S4 S1 S5", "S4 S5"));

    public static PlanChange Named(string name) => name switch
    {
        "swap" => Swap,
        "swap-tight" => SwapTight,
        "swap-full" => SwapFull,
        "three-flows" => ThreeFlows,
        "three-flows-whole" => ThreeFlowsWhole,
        "straggler" => Straggler,
        _ => throw new ArgumentException($"There is no case '{name}'.", nameof(name)),
    };

    public static PlanChange SwapAt(double rateMbps) => Moving(
        [.. Links(1500, "p q", "u v"), .. Links(10_000, "a p", "a u", "b p", "b u", "q x", "q y", "v x", "v y")],
        ("A", rateMbps, "a u v x", "a p q x"),
        ("B", rateMbps, "b p q y", "b u v y"));
}
