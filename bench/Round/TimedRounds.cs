using System.Diagnostics;
using System.Threading.Channels;
using Microsoft.Extensions.Logging.Abstractions;
using SwanOrleans.Bench.Common;
using SwanOrleans.Cli.Emulated;
using SwanOrleans.Contracts;
using SwanOrleans.Emulation;
using SwanOrleans.Emulation.Hosts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Controller;
using SwanOrleans.Model;
using SwanOrleans.Silo;

namespace SwanOrleans.Bench.Round;

/// <summary>Runs what <c>swan up</c> runs, but starts each round itself, so that one is over before demand changes again.</summary>
internal static class TimedRounds
{
    private static readonly TimeSpan Never = TimeSpan.FromDays(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>Long enough for new demand to reach the brokers and to show in the counters.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(450);

    public static async Task<List<(double Seconds, int Operations)>> RunAsync(string method, int count, CancellationToken stopping)
    {
        var (networkPath, trafficPath) =
            (SharedFolder.Require("data/abilene/network.yaml"), SharedFolder.Require("data/abilene/traffic.csv"));
        var network = NetworkFile.Parse(InputText.Read(networkPath), networkPath).Network;
        var day = DemandsFile.Parse(InputText.Read(trafficPath), trafficPath, network, ClassMix.Parse("15/25/60"), 20).Intervals;

        var options = new ServerOptions { Control = new() { Period = Never, DemandGap = Never } };
        await using var deployment = await EmulatedDeployment.StartAsync(options, NullLoggerProvider.Instance, stopping);
        var finished = Channel.CreateUnbounded<RoundSummary>();
        deployment.RoundFinished += (round, _) => finished.Writer.TryWrite(round);
        await deployment.Server.Cluster.GetGrain<IIntentGrain>(0).SetPolicy(new() { Method = method });
        await deployment.RunAsync(network, new DemandScript(day), stopping);

        // The first round fills empty tables, and switches that connect late ask for more.
        await NextAsync();
        await Task.Delay(TimeSpan.FromSeconds(2), stopping);

        List<(double, int)> timed = [];
        while (timed.Count < count)
        {
            deployment.Advance();
            await Task.Delay(Pause, stopping);
            while (finished.Reader.TryRead(out _))
            {
            }

            var clock = Stopwatch.StartNew();
            await deployment.Server.Cluster.GetGrain<IControllerGrain>(0).RequestRound(RoundCause.Retry);
            var round = await NextAsync();
            while (!HostsFollow(round.Plan, deployment.Network.Observer))
            {
                await Task.Delay(clock.Elapsed < Patience ? 1 : throw new BenchException("A host never got its rate."), stopping);
            }

            timed.Add((clock.Elapsed.TotalSeconds, round.Operations));
        }

        return deployment.Network.Observer.Breaches is [var breach, ..]
            ? throw new BenchException($"Safety rule {breach.Rule} was broken: {breach.Description}")
            : timed;

        Task<RoundSummary> NextAsync() => finished.Reader.ReadAsync(stopping).AsTask().WaitAsync(Patience, stopping);
    }

    private static bool HostsFollow(Plan plan, Observer observer) => plan.Flows
        .Where(planned => planned.Flow.Class != TrafficClass.Interactive)
        .All(planned => Math.Abs(observer.SendingMbps(planned.Flow.Key) - planned.RateMbps) <= 1e-6 * Math.Max(1, planned.RateMbps));
}
