using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>
/// A step before a method's own, in which the flows that are <see cref="UpdateEnds.CutOff">cut off</see> take their final splits whole.
/// The method starts from there, since it would move them in parts.
/// </summary>
internal sealed class Rescue(UpdateEnds ends)
{
    private readonly Dictionary<string, PlannedFlow> _rescued =
        ends.To.Flows.Where(part => part.RateMbps > 0 && ends.CutOff.Contains(part.Flow.Name)).ToDictionary(part => part.Flow.Name);

    public bool IsNeeded => _rescued.Count > 0;

    /// <summary>The installed splits at these rates, with each rescued flow a second time on its new one.</summary>
    public Plan During(IReadOnlyDictionary<FlowKey, double> heldMbps)
    {
        var installed = ends.Installed(heldMbps);
        return installed with { Flows = [.. installed.Flows, .. installed.Flows.Select(Moved).OfType<PlannedFlow>()] };
    }

    /// <summary>The splits that the step leaves, at these rates.</summary>
    public Plan After(IReadOnlyDictionary<FlowKey, double> heldMbps)
    {
        var installed = ends.Installed(heldMbps);
        return installed with { Flows = [.. installed.Flows.Select(part => Moved(part) ?? part)] };
    }

    /// <summary>Puts the step in front of an update that starts from <see cref="After"/>.</summary>
    public StagedUpdate Before(StagedUpdate update, IReadOnlyDictionary<FlowKey, double> heldMbps)
    {
        if (!IsNeeded)
        {
            return update;
        }

        var installed = ends.Installed(heldMbps).Flows.ToDictionary(part => part.Flow.Name, part => part.Tunnels);
        var first = update.Stages[0].Flows
            .Select(split => _rescued.ContainsKey(split.Name) ? split with { Tunnels = installed[split.Name] } : split);
        return update with { Stages = [new([.. first]), .. update.Stages] };
    }

    private PlannedFlow? Moved(PlannedFlow part) =>
        part.RateMbps > 0 ? _rescued.GetValueOrDefault(part.Flow.Name)?.At(part.RateMbps) : null;
}
