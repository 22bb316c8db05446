using System.Text.Json;
using SwanOrleans.Model;

namespace SwanOrleans.Bench.Allocate;

/// <summary>A plan's timing and rates, read as a stream, since a whole plan can take gigabytes.</summary>
internal sealed record PlanSummary(PlanTiming Timing, PlanSummary.FlowRate[] Flows)
{
    public static PlanSummary Read(string path)
    {
        using var stream = File.OpenRead(path);
        return JsonSerializer.Deserialize<PlanSummary>(stream, JsonSerializerOptions.Web)!;
    }

    internal sealed record FlowRate(double RateMbps);
}
