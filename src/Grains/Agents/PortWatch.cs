using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Agents;

/// <summary>Remembers which ports the controller was told are down, and so which news from a switch needs a round.</summary>
internal sealed class PortWatch
{
    private Dictionary<string, ImmutableHashSet<uint>> _surveyed = [];

    /// <summary>While a survey is under way, it is not known what the controller will be told, so all news counts.</summary>
    public async Task<SwitchReport[]> SurveyAsync(Func<Task<SwitchReport[]>> survey)
    {
        var surveyed = _surveyed = [];
        var reports = await survey();
        foreach (var report in reports)
        {
            surveyed[report.Name] = report.DownPorts;
        }

        return reports;
    }

    /// <returns>The cause of the round to ask for, or null if the controller knows all this.</returns>
    public RoundCause? Hear(string switchName, ImmutableHashSet<uint>? downPorts, bool isSameConnection)
    {
        var known = _surveyed.GetValueOrDefault(switchName);
        if (downPorts is not null && !downPorts.SetEquals(known ?? []))
        {
            return RoundCause.Link;
        }

        return known is null || !isSameConnection ? RoundCause.Switch : null;
    }
}
