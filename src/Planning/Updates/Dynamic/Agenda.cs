namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>What has changed and must be looked at again, so that an acknowledgement costs only as much as it affects.</summary>
internal sealed class Agenda
{
    private readonly List<Mover> _woken = [];
    private readonly HashSet<Resource> _eased = [];

    /// <summary>Tunnels that no flow uses, and that there may be room to install.</summary>
    public Queue<RuleSet> IdleRules { get; } = [];

    /// <summary>Resources that moves wait for, maybe in vain.</summary>
    public HashSet<Resource> Suspects { get; } = [];

    public void Wake(Mover flow)
    {
        if (!flow.IsAwake)
        {
            flow.StopWaiting();
            flow.IsAwake = true;
            _woken.Add(flow);
        }
    }

    /// <summary>There is more of the resource, or less need of it.</summary>
    public void Ease(Resource resource)
    {
        if (!resource.Waiting.IsEmpty)
        {
            _eased.Add(resource);
            Suspect(resource);
        }
    }

    public void Suspect(Resource resource)
    {
        if (resource.Releasing == 0 && resource.Waiting.MayHoldMoves)
        {
            Suspects.Add(resource);
        }
    }

    /// <summary>The flows that may be able to go on, the most critical first.</summary>
    public Mover[] TakeWoken()
    {
        foreach (var resource in _eased)
        {
            resource.Waiting.Wake(resource, this);
        }

        _eased.Clear();
        Mover[] flows = [.. _woken];
        _woken.Clear();
        Array.Sort(flows, Mover.ByUrgency);
        return flows;
    }
}
