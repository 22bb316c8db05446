namespace SwanOrleans.Planning.Bursts;

/// <summary>The lowest worst-case peak load, or with <paramref name="Preferences"/> the cheapest routing within their peak.</summary>
/// <param name="NormalLimit">The highest load of normal traffic.</param>
internal sealed record LoadGoal(double NormalLimit, Preferences? Preferences = null)
{
    public double CostOf(RoutedLoads loads) => Preferences?.CostOf(loads) ?? loads.WorstPeak;

    /// <param name="slack">The factor by which a peak may be above its limit.</param>
    public bool Allows(RoutedLoads loads, double slack) =>
        loads.NormalPeak <= NormalLimit * slack && !(loads.WorstPeak > Preferences?.WorstPeak * slack);
}
