using System.CommandLine;
using System.Diagnostics;
using SwanOrleans.Bench.Common;
using SwanOrleans.Formats;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Allocation;
using SwanOrleans.Planning.Allocation.Linear;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Bench.Allocate.Peers;

/// <summary>Times a peer in a fresh process of this program, which can be ended in the middle of a solve.</summary>
internal static class PeerProcess
{
    // The child writes these on standard error, so that only its allocation counts against the limit.
    private const string Started = "allocating";
    private const string Finished = "allocated";

    private static readonly OrderedDictionary<string, Func<PlanningOptions, IAllocator>> Peers = new()
    {
        ["binner on CLP"] = options => new GeometricBinner(options.Alpha) { CreateProgram = () => new(SolverBackend.Clp) },
        ["binner on GLOP"] = options => new GeometricBinner(options.Alpha) { CreateProgram = () => new(SolverBackend.Glop) },
        ["swan on CLP"] = options => new SwanAllocator(options.Alpha, null) { CreateProgram = () => new(SolverBackend.Clp) },
        ["swan on GLOP"] = options => new SwanAllocator(options.Alpha, null) { CreateProgram = () => new(SolverBackend.Glop) },
    };

    public static IEnumerable<string> Names => Peers.Keys;

    /// <returns>Its <c>allocateSeconds</c>, or null if it was stopped at the limit.</returns>
    public static async Task<double?> TimeAsync(string peer, CaseFiles files, double limitSeconds, AllocateRun run)
    {
        Console.Error.WriteLine($"Timing {peer}, for at most {Figures.Time(limitSeconds)}");
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        var path = run.Workspace.NewPath("peer.json");
        string[] arguments = ["allocate", "peer", peer, files.NetworkPath, files.DemandsPath, path];
        var child = new MeasuredProcess(MeasuredProcess.Beside("SwanOrleans.Bench"), arguments)
        {
            OnErrorLine = line =>
            {
                if (line is Started or Finished)
                {
                    limit.CancelAfter(line == Started ? TimeSpan.FromSeconds(limitSeconds) : Timeout.InfiniteTimeSpan);
                }
            },
        };
        try
        {
            await child.RunAsync(limit.Token);
            return PlanSummary.Read(path).Timing.AllocateSeconds;
        }
        catch (OperationCanceledException) when (!run.Cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    public static Command CreateCommand()
    {
        var peer = new Argument<string>("peer").AcceptOnlyFromAmong([.. Names]);
        var (network, demands, output) = (new Argument<string>("network"), new Argument<string>("demands"), new Argument<string>("plan"));
        var command = new Command("peer", "Writes the plan of one peer.") { peer, network, demands, output };
        command.Hidden = true;
        command.SetAction(parsed => WritePlan(
            parsed.GetRequiredValue(peer),
            new(parsed.GetRequiredValue(network), parsed.GetRequiredValue(demands)),
            parsed.GetRequiredValue(output)));
        return command;
    }

    private static void WritePlan(string peer, CaseFiles files, string path)
    {
        var (network, flows) = files.Read();
        var (planner, options) = (new Planner { CreateAllocator = Peers[peer] }, new PlanningOptions());
        var clock = Stopwatch.StartNew();
        var paths = planner.FindPaths(SiteView.Of(network), flows, options, CancellationToken.None);
        var pathsSeconds = clock.Elapsed.TotalSeconds;
        Console.Error.WriteLine(Started);
        clock.Restart();
        var plan = planner.Allocate(paths, options, CancellationToken.None) with { Timing = new(pathsSeconds, clock.Elapsed.TotalSeconds) };
        Console.Error.WriteLine(Finished);
        using var stream = File.Create(path);
        PlanFile.Write(AllocateRun.Verified(plan), stream);
    }
}
