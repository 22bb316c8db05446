using System.Net;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Excesses;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Policing;

/// <summary>The services of a flow that a switch can tell apart, and the meters that hold each to its allocation.</summary>
internal static class Suspects
{
    /// <summary>Those beyond it share the meter of the services without prefixes.</summary>
    private const int MostMeters = 32;

    /// <summary>The services of its class that have a prefix in its source site, first those that ask for it.</summary>
    public static List<Service> Of(FlowKey flow, OperatorIntent intent, TrafficView traffic)
    {
        var asking = traffic.SharesOf(flow).Select(share => share.Broker?.Service).ToHashSet();
        var local = intent.Network?.FindSite(flow.Source)?.Prefixes ?? [];
        return [.. intent.Services.Values
            .Where(service => service.Class == flow.Class && service.Sources().Any(source =>
                local.Any(prefix => prefix.Contains(source.BaseAddress) || source.Contains(prefix.BaseAddress))))
            .OrderByDescending(service => asking.Contains(service.Name)).ThenBy(service => service.Name, StringComparer.Ordinal)
            .Take(MostMeters)];
    }

    /// <summary>Only a meter that covers an offender is exact. The others leave room for headers.</summary>
    /// <param name="traffic">Its ceilings are the allocations.</param>
    public static IEnumerable<WantedExcess> Meters(Offence offence, OperatorIntent intent, TrafficView traffic, NetworkView view)
    {
        var flow = offence.Flow;
        var switches = view.Sites.IngressSwitches(flow.Source);
        var partsMbps = traffic.SharesOf(flow).ToDictionary(share => share.Broker!.Service, share => share.CeilingMbps / switches.Length);
        var named = Of(flow, intent, traffic);
        var restMbps = partsMbps.ExceptBy(named.Select(service => service.Name), part => part.Key).Sum(part => part.Value);
        ImmutableArray<RateMeter> meters =
        [
            .. named.Select(service =>
                Meter(partsMbps.GetValueOrDefault(service.Name), service.Sources(), offence.Blamed.Contains(service.Name))),
            Meter(restMbps, [], !offence.Blamed.IsSubsetOf(named.Select(service => service.Name))),
        ];
        return switches.Where(name => view.Reports[name].Metering != Metering.None)
            .Select(name => new WantedExcess(flow with { Source = name }, meters, []));
    }

    private static RateMeter Meter(double rateMbps, ImmutableArray<IPNetwork> sources, bool isExact) =>
        new(WantedExcess.Kbps(rateMbps * (isExact ? 1 : Conformance.Tolerance)), sources);
}
