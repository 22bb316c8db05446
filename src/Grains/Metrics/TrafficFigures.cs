using System.Diagnostics.Metrics;
using SwanOrleans.Grains.Controller.Reporting;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Metrics;

/// <summary>A plan in force as series. Where labels are running out, the largest services and the fullest links get them.</summary>
internal sealed class TrafficFigures
{
    public TrafficFigures(Situation situation, LabelCap serviceLabels, LabelCap linkLabels)
    {
        Situation = situation;
        (DemandMbps, CarriedMbps) = (ByClass(situation.DemandMbps), ByClass(situation.CarriedMbps));

        var services = situation.Shares.Where(share => share.Broker is not null && (share.DemandMbps > 0 || share.CeilingMbps > 0))
            .GroupBy(share => share.Broker?.Service)
            .OrderByDescending(shares => shares.Sum(share => share.DemandMbps))
            .SelectMany(shares => shares)
            .ToLookup(share => (share.Flow.Class, Service: serviceLabels.Of(share.Broker?.Service)));
        ServiceDemandMbps = [.. services.Select(shares => OfService(shares.Key, shares.Sum(share => share.DemandMbps)))];
        ServiceGrantedMbps = [.. services.Select(shares => OfService(shares.Key, shares.Sum(share => share.CeilingMbps)))];

        // Flows that cannot move can still be planned over a link that is down.
        LinkLoads =
        [
            .. from link in situation.Links
               where link.CapacityMbps > 0
               let load = link.LoadMbps.Total / link.CapacityMbps
               orderby load descending
               group load by linkLabels.Of(link.Name) into loads
               select new Measurement<double>(loads.Max(), Labels.Of("link", loads.Key)),
        ];
        PeakLoad = [new(LinkLoads.Select(load => load.Value).DefaultIfEmpty().Max())];
    }

    public Situation Situation { get; }

    public Measurement<double>[] DemandMbps { get; }

    public Measurement<double>[] CarriedMbps { get; }

    public Measurement<double>[] ServiceDemandMbps { get; }

    public Measurement<double>[] ServiceGrantedMbps { get; }

    public Measurement<double>[] LinkLoads { get; }

    public Measurement<double>[] PeakLoad { get; }

    private static Measurement<double>[] ByClass(ClassRates mbps) =>
        [.. TrafficClasses.ByPriority.Select(one => new Measurement<double>(mbps[one], Labels.Of("class", one)))];

    private static Measurement<double> OfService((TrafficClass Class, string Service) series, double mbps) =>
        new(mbps, Labels.Of("class", series.Class), Labels.Of("service", series.Service));
}
