using SwanOrleans.Grains.Controller.Drains;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Links;

/// <summary>Whether the coming or going of a held link matters, by what recent rounds have planned.</summary>
internal sealed class HeldLinks
{
    private HashSet<string> _avoided = [];
    private HashSet<string> _empty = [];
    private Func<Wire, bool> _isMissed = _ => true;

    public void Planned(NetworkView view, Plan plan, Closure closure)
    {
        _avoided = [.. view.Network.Wires.Where(wire => wire.CapacityMbps == 0).Select(wire => wire.Name), .. closure.Wires];
        _empty.IntersectWith(_avoided);
        var isShort = !closure.Refused.IsEmpty || Shortfall.Of(plan) != default;
        _isMissed = wire => !closure.Wires.Contains(wire.Name) && (isShort || IsCutOff(wire.From) || IsCutOff(wire.To));

        // Its routers will hand such a switch traffic as soon as it has a link, held or not.
        bool IsCutOff(string name) => !view.Limits.Detached.Contains(name) && !view.IsIngress(name);
    }

    public void RoundFinished() => _empty = [.. _avoided];

    /// <summary>The network is another, so nothing is known to be empty.</summary>
    public void Reset() => (_avoided, _empty) = ([], []);

    /// <summary>The going of a link that is missed matters too: the round that its coming asked for may be about to use it.</summary>
    public Urgency UrgencyOf(Wire wire) => !_empty.Contains(wire.Name) ? Urgency.Prompt : _isMissed(wire) ? Urgency.Spaced : Urgency.None;
}
