using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Input;

/// <summary>Loads the files that commands are given. Warnings go to standard error, and faults are thrown.</summary>
internal static class InputFiles
{
    public static Network LoadNetwork(this Terminal terminal, string path)
    {
        var reading = NetworkFile.Parse(InputText.Read(path), path);
        terminal.WarnAll(reading.Warnings);
        return reading.Network;
    }

    /// <param name="mix">Null for all background.</param>
    public static ImmutableArray<DemandInterval> LoadDemands(
        this Terminal terminal, string path, Network network, ClassMix? mix, double scale)
    {
        var reading = DemandsFile.Parse(InputText.Read(path), path, network, mix ?? ClassMix.AllBackground, scale);
        terminal.WarnAll(reading.Warnings);
        return reading.Intervals;
    }

    public static Plan LoadPlan(string path) => PlanFile.Parse(InputText.Read(path), path);

    /// <summary>Where both are bad, the faults of both are thrown.</summary>
    public static (Plan From, Plan To) LoadPlans(string fromPath, string toPath)
    {
        var faults = new List<InputFault>();
        return (TryLoad(fromPath), TryLoad(toPath)) is ({ } from, { } to) ? (from, to) : throw new InputException([.. faults.Distinct()]);

        Plan? TryLoad(string path)
        {
            try
            {
                return LoadPlan(path);
            }
            catch (InputException error)
            {
                faults.AddRange(error.Faults);
                return null;
            }
        }
    }

    public static void WarnAll(this Terminal terminal, IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            terminal.Warn(warning);
        }
    }
}
