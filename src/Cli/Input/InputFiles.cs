using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Input;

/// <summary>Loads the files that commands are given. Warnings go to standard error, and faults are thrown.</summary>
internal static class InputFiles
{
    public static NetworkReading LoadNetwork(this Terminal terminal, string path, LinkDefaults defaults)
    {
        var decoding = new List<string>();
        var reading = NetworkFile.Parse(InputText.Read(path, decoding.Add), path, defaults);
        reading = reading with { Warnings = [.. decoding, .. reading.Warnings] };
        terminal.WarnAll(reading.Warnings);
        return reading;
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
