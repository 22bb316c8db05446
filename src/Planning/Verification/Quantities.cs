namespace SwanOrleans.Planning.Verification;

/// <summary>How the verifiers compare numbers that a solver, or a round trip through text, has blurred.</summary>
internal static class Quantities
{
    public const double Tolerance = 1e-6;

    /// <summary>One bit a second.</summary>
    public const double NegligibleMbps = 1e-6;

    private const double RoundingMbps = 1e-4;

    public static bool IsAmount(double value) => double.IsFinite(value) && value >= 0;

    public static bool SameRate(double a, double b) => Math.Abs(a - b) <= RoundingMbps + (Tolerance * Math.Max(a, b));
}
