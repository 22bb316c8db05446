namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>How many rounds each step gets, and how they sharpen. It depends on the problem alone, never on the clock.</summary>
/// <param name="Care">1 for a large problem and up to 6 for a small one, where more rounds cost next to nothing.</param>
/// <param name="Disturbance">How far the start is from the answer, from 0 to 1. A near start skips the blunt rounds.</param>
internal sealed record Schedule(double Care, double Disturbance)
{
    private const double LargeProblem = 40_000;
    private const double LowestAlpha = 0.5;
    private const double Stiffest = 200;
    private const double CoarsestFinalGrain = 4e-3;

    /// <summary>Step 1 may stop this close to its equilibrium.</summary>
    public double RateTolerance => 5e-4 / Math.Pow(Care, 3);

    /// <summary>Step 2 may stop when no link is further than this part of its capacity from where it should be.</summary>
    public double LoadTolerance => 3e-3 / Math.Pow(Care, 5);

    private int MostFinalRounds => (int)(4 * Care * Care);

    private double FirstAlpha => Math.Clamp(LowestAlpha / Disturbance, LowestAlpha, 32);

    public static Schedule For(ClassProblem problem, double disturbance) =>
        new(Math.Clamp(Math.Sqrt(LargeProblem / problem.CandidateCount), 1, 6), disturbance);

    /// <summary>
    /// The alpha of each round of step 1. Most go to low values: only there can a flow see the price of a link that is far less scarce
    /// than its bottleneck, and leave that link to those it holds back. The last value repeats.
    /// </summary>
    public List<double> Alphas(double highestAlpha)
    {
        var last = Math.Min(64 * Care, highestAlpha);
        var alphas = new List<double>();
        for (var alpha = FirstAlpha; alpha < last; alpha *= Math.Pow(alpha < 8 ? 1.25 : 1.7, 1 / Care))
        {
            alphas.Add(alpha);
        }

        for (var round = 0; round < MostFinalRounds; round++)
        {
            alphas.Add(last);
        }

        return alphas;
    }

    /// <summary>For each round of step 2, the stiffness in mean link latencies and the grain. The last stiffness repeats.</summary>
    public List<(double Stiffness, double Grain)> Stiffnesses()
    {
        var rounds = new List<(double, double)>();
        for (var stiffness = Math.Max(4, 4 * FirstAlpha); stiffness < Stiffest; stiffness *= Math.Pow(1.5, 1 / Care))
        {
            rounds.Add((stiffness, CoarsestFinalGrain * Math.Sqrt(Stiffest / stiffness)));
        }

        for (var round = 0; round < 3 * MostFinalRounds; round++)
        {
            rounds.Add((Stiffest, CoarsestFinalGrain * Math.Pow(0.9, round)));
        }

        return rounds;
    }
}
