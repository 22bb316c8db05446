using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Grains.Controller.Drains;

/// <summary>Closes as much for a drain as leaves each switch that gets traffic a way to every site that it can reach now.</summary>
internal sealed class Connectivity(NetworkView view)
{
    private string[] Ingress => field ??= [.. view.Network.Switches.Select(device => device.Name).Where(view.IsIngress)];

    private Dictionary<string, HashSet<string>> Reached => field ??= Reach(Closure.None);

    public Closure Add(Closure closure, Drain drain)
    {
        string? cut = null;
        foreach (var choice in Choices(closure, drain))
        {
            if ((cut = Cut(choice)) is null)
            {
                return choice;
            }
        }

        return closure.Refuse(drain, $"Without it, {cut}.");
    }

    /// <summary>The most thorough first.</summary>
    private IEnumerable<Closure> Choices(Closure closure, Drain drain)
    {
        var (name, wires) = (drain.Name, drain.WiresIn(view.Network));
        if (drain.Kind == DrainKind.Link || !view.IsIngress(name))
        {
            yield return closure.Without(wires);
        }
        else if (view.Sites.IngressSwitches(view.Network.SiteOf(name).Name).Except(closure.Leaving).Count() > 1)
        {
            yield return closure.Without(wires.Where(wire => wire.To == name)) with { Leaving = closure.Leaving.Add(name) };
        }

        if (drain.Kind == DrainKind.Switch)
        {
            yield return closure with { EndsOnly = closure.EndsOnly.Add(name) };
        }
    }

    private string? Cut(Closure closure)
    {
        var (left, sites) = (Reach(closure), closure.Apply(view, view.Network));
        return Ingress.SelectMany(name => Reached[name].Except(left[name]), (name, site) => $"switch {name} would have no way to {site}")
            .Concat(view.Network.Sites
                .Where(site => !sites.IngressSwitches(site.Name).SequenceEqual(view.Sites.IngressSwitches(site.Name)))
                .Select(site => $"a switch of {site.Name} would have no way out"))
            .FirstOrDefault();
    }

    /// <summary>For each ingress switch, the other sites that it can deliver to.</summary>
    private Dictionary<string, HashSet<string>> Reach(Closure closure)
    {
        var next = view.Network.Wires.Where(wire => wire.CapacityMbps > 0 && !closure.Wires.Contains(wire.Name))
            .ToLookup(wire => wire.From, wire => wire.To);
        return Ingress.ToDictionary(start => start, start =>
        {
            var (seen, frontier) = (new HashSet<string> { start }, new Queue<string>([start]));
            while (frontier.TryDequeue(out var name))
            {
                foreach (var far in next[name].Where(far => seen.Add(far) && !closure.EndsOnly.Contains(far)))
                {
                    frontier.Enqueue(far);
                }
            }

            return view.Network.Sites.Select(site => site.Name)
                .Where(site => site != view.Network.SiteOf(start).Name && view.Sites.EgressSwitches(site).Any(seen.Contains)).ToHashSet();
        });
    }
}
