using System.Diagnostics.Metrics;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Grains.Metrics;
using SwanOrleans.Silo.Cluster;

namespace SwanOrleans.Silo.Telemetry;

/// <summary>What every silo knows of the cluster, whether or not it is the controller.</summary>
internal sealed class ClusterGauges
{
    public ClusterGauges(IMeterFactory meters, Lease lease, Silos silos, SiloWatch watch, IntentCache intent, ServerOptions options)
    {
        var meter = meters.Create(SwanMetrics.MeterName);
        Gauge("swan.epoch", "The controller's epoch, as this silo last read it.", () => lease.Record.Epoch);
        Gauge("swan.clustered", "1 on a silo of a cluster, and 0 on a server that runs alone.", () => options.Storage is null ? 0 : 1);
        Gauge("swan.silos_answering", "Silos in service that answer this one, with itself.", () => silos.Active.Count(watch.IsAnswering));
        Gauge("swan.paused", "1 while an operator has paused the controller.", () => intent.Current.Pause is null ? 0 : 1);
        Gauge("swan.shadow", "1 in shadow mode.", () => options.Control.IsShadow ? 1 : 0);
        Gauge("swan.period_seconds", "The time between rounds.", () => options.Control.Period.TotalSeconds);

        void Gauge(string name, string description, Func<double> read) => meter.CreateObservableGauge(name, read, description: description);
    }
}
