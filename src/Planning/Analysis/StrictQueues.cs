using SwanOrleans.Model;

namespace SwanOrleans.Planning.Analysis;

/// <summary>Packets of one class that are sent along one path of wires.</summary>
internal readonly record struct Train(TrafficClass Class, double Mbps, int[] Wires);

/// <summary>
/// What gets through when each wire serves the classes in strict priority, and drops the same share of every train of a class. A dead
/// wire drops all, but the traffic has by then taken its room on the wires before it.
/// </summary>
internal sealed class StrictQueues
{
    private const int MostPasses = 500;
    private const int UndampedPasses = 8;
    private const double Settled = 1e-9;

    /// <summary>By class and wire, the share of what is offered that is sent on.</summary>
    private readonly double[][] _passing;

    public StrictQueues(double[] capacityMbps, Train[] trains, CancellationToken cancellationToken)
    {
        double[] leftMbps = [.. capacityMbps];
        _passing = [.. TrafficClasses.ByPriority.Select(trafficClass =>
            Serve(Array.FindAll(trains, train => train.Class == trafficClass), leftMbps, cancellationToken))];
    }

    public double DeliveredMbps(Train train) => train.Wires.Aggregate(train.Mbps, (mbps, wire) => mbps * _passing[(int)train.Class][wire]);

    // What one wire drops the next is not offered, so the shares are a fixed point. Wires that feed each other need damping to reach it.
    private static double[] Serve(Train[] trains, double[] leftMbps, CancellationToken cancellationToken)
    {
        var (passing, offeredMbps) = (Array.ConvertAll(leftMbps, mbps => mbps > 0 ? 1.0 : 0), new double[leftMbps.Length]);
        for (var (pass, error) = (0, 1.0); pass < MostPasses && error > Settled; pass++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Offer(trains, passing, offeredMbps);
            error = 0;
            for (var wire = 0; wire < passing.Length; wire++)
            {
                var share = offeredMbps[wire] > leftMbps[wire] ? leftMbps[wire] / offeredMbps[wire] : leftMbps[wire] > 0 ? 1 : 0;
                error = Math.Max(error, Math.Abs(share - passing[wire]));
                passing[wire] = pass < UndampedPasses ? share : (share + passing[wire]) / 2;
            }
        }

        for (var wire = 0; wire < passing.Length; wire++)
        {
            leftMbps[wire] = Math.Max(0, leftMbps[wire] - offeredMbps[wire]);
        }

        return passing;
    }

    private static void Offer(Train[] trains, double[] passing, double[] offeredMbps)
    {
        Array.Clear(offeredMbps);
        foreach (var train in trains)
        {
            var mbps = train.Mbps;
            foreach (var wire in train.Wires)
            {
                offeredMbps[wire] += mbps;
                mbps *= passing[wire];
            }
        }
    }
}
