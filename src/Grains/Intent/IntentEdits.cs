using System.Runtime.CompilerServices;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Intent;

/// <summary>The edits of an intent, as pure functions. One that cannot be made throws <see cref="RefusedException"/>.</summary>
internal static class IntentEdits
{
    private const int MostFaults = 100;

    // One edit may need a stored network several times, and reading a large one is slow.
    private static readonly ConditionalWeakTable<string, Network> Networks = [];

    /// <summary>Goes by the stored network, which this silo's copy may be behind or ahead of.</summary>
    public static Network? ReadNetwork(this IntentDocument intent) =>
        intent.NetworkFile is { } file ? Networks.GetValue(file, _ => NetworkFile.Parse(file, "stored network").Network) : null;

    public static Drain? FindDrain(this IntentDocument intent, Drain drain) => DrainRules.Find(intent.Drains, drain, intent.ReadNetwork());

    /// <summary>Ends the drains of what the new network lacks.</summary>
    public static IntentDocument WithNetwork(this IntentDocument intent, Network network) =>
        intent with { NetworkFile = NetworkFile.ToJson(network), Drains = DrainRules.KeptIn(intent.Drains, network) };

    /// <param name="most">An intent that is already past it may keep its number.</param>
    public static IntentDocument WithServices(this IntentDocument intent, IEnumerable<Service> services, int most)
    {
        ImmutableArray<Service> all = [.. services.OrderBy(service => service.Name, StringComparer.Ordinal)];
        if (all.Length > Math.Max(most, intent.Services.Length))
        {
            throw new RefusedException(Refusal.Invalid, $"There may be at most {most} services. Remove one, or raise --max-services.");
        }

        Refuse(ServicePrefixes.Overlaps(all));
        return intent with { Services = all };
    }

    public static IntentDocument AddServices(this IntentDocument intent, ImmutableArray<Service> services, int most) =>
        intent.WithServices(services.UnionBy(intent.Services, service => service.Name), most);

    public static IntentDocument RemoveService(this IntentDocument intent, string name) =>
        intent with { Services = intent.Services.Remove(intent.FindService(name) ?? throw RefusedException.NoService(name)) };

    public static IntentDocument AddDrain(this IntentDocument intent, Drain drain) =>
        intent.FindDrain(drain) is null ? intent with { Drains = intent.Drains.Add(drain) } : intent;

    public static IntentDocument RemoveDrain(this IntentDocument intent, Drain drain) =>
        intent.FindDrain(drain) is { } known ? intent with { Drains = intent.Drains.Remove(known) } : intent;

    /// <summary>Replaces everything.</summary>
    public static IntentDocument Import(this IntentDocument intent, IntentFile file, int mostServices)
    {
        if (file.Network is null && intent.NetworkFile is not null)
        {
            throw new RefusedException(
                Refusal.Invalid, "This has no network, and one that is stored cannot be removed. Add it, or apply the file instead.");
        }

        var emptied = intent.WithServices(file.Services, mostServices) with { Policy = new(), Drains = [], Pause = null };
        return emptied.Apply(file, mostServices);
    }

    /// <summary>Replaces the network and the policy if the file has them, and adds its services, drains and pause.</summary>
    public static IntentDocument Apply(this IntentDocument intent, IntentFile file, int mostServices)
    {
        var next = (file.Network is { } network ? intent.WithNetwork(network) : intent).AddServices(file.Services, mostServices);
        Refuse(file.Drains.SelectMany(drain => DrainRules.Faults(drain, next.ReadNetwork())));
        return file.Drains.Aggregate(next, AddDrain) with { Policy = file.Policy ?? intent.Policy, Pause = intent.Pause ?? file.Pause };
    }

    /// <summary>Refuses the edit if there is any fault.</summary>
    public static void Refuse(IEnumerable<string> faults)
    {
        if (faults.Take(MostFaults).ToImmutableArray() is [_, ..] found)
        {
            throw new RefusedException(Refusal.Invalid, found);
        }
    }
}
