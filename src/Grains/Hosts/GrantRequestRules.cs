using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Hosts;

/// <summary>What a request for a grant must be like.</summary>
public static class GrantRequestRules
{
    private const int MostFaults = 100;

    /// <summary>The refusal that a request has earned, with all its faults, or null.</summary>
    public static RefusedException? Check(string service, string host, GrantRequest request, OperatorIntent intent)
    {
        if (!intent.Services.ContainsKey(service))
        {
            return RefusedException.NoService(service);
        }

        List<string> faults = [.. Names.Faults("host", host)];
        CheckSite("site", request.Site, intent.Network, faults);
        CheckRates("demands", request.Demands, request.Site, intent.Network, faults);
        if (request.Holding is { } holding)
        {
            // The network may have lost a site since these were granted, so their names are not checked against it.
            CheckRates("holding", holding, request.Site, null, faults);
            if (request.HoldingDscp is null && !holding.IsDefaultOrEmpty)
            {
                faults.Add("holdingDscp is missing. With holding, give the dscp of the same grant.");
            }
        }

        if (request.Sent is { } sent)
        {
            CheckRates("sent", sent, request.Site, null, faults);
        }

        if (!(request.WaitSeconds >= 0))
        {
            faults.Add($"waitSeconds: {request.WaitSeconds} is not a time. Give 0 or more.");
        }

        if (intent.Network is null)
        {
            faults.Add("There is no network yet. An operator must give one first.");
        }

        return faults.Count == 0 ? null : new RefusedException(Refusal.Invalid, [.. faults]);
    }

    /// <summary>A report may name a site that has just been removed, which must not cost the host its grant.</summary>
    internal static GrantRequest WithoutUnknownSites(GrantRequest request, Network? network)
    {
        foreach (var rate in request.Sent ?? [])
        {
            if (network?.FindSite(rate.Destination) is null)
            {
                return request with { Sent = KnownIn(request.Sent!.Value, network) };
            }
        }

        return request;
    }

    private static ImmutableArray<DestinationRate> KnownIn(ImmutableArray<DestinationRate> rates, Network? network) =>
        rates.RemoveAll(rate => network?.FindSite(rate.Destination) is null);

    private static void CheckRates(string key, ImmutableArray<DestinationRate> rates, string site, Network? network, List<string> faults)
    {
        if (rates.IsDefault || rates.Any(rate => rate is null))
        {
            faults.Add($"{key}: give a list of destinations with their rates.");
            return;
        }

        var seen = new HashSet<string>();
        foreach (var (destination, rateMbps) in rates.TakeWhile(_ => faults.Count < MostFaults))
        {
            CheckSite(key, destination, network, faults);
            if (destination == site)
            {
                faults.Add($"{key}: '{destination}' is the host's own site. Ask only for other sites.");
            }
            else if (!seen.Add(destination))
            {
                faults.Add($"{key}: '{destination}' is listed twice. Give one rate for each destination.");
            }

            if (rateMbps is not (>= 0 and <= Units.MostMbps))
            {
                faults.Add($"{key}: the rate {rateMbps} for '{destination}' is out of range. Give 0 to {Units.MostMbps:0e0} Mbps.");
            }
        }
    }

    private static void CheckSite(string key, string? name, Network? network, List<string> faults)
    {
        if (name is null)
        {
            faults.Add($"{key}: a site's name is missing.");
        }
        else if (network is not null && network.FindSite(name) is null)
        {
            faults.Add($"{key}: {Spelling.Unknown("site", name, network.Sites.Select(site => site.Name), "name a site of the network")}");
        }
    }
}
