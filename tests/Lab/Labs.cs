using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Rig.Packets;

[assembly: Xunit.v3.Parallelization(Mode = Xunit.Sdk.ParallelMode.None)]

namespace SwanOrleans.Lab.Tests;

internal static class Labs
{
    public const string Pair = """
        sites: [{name: a}, {name: b}]
        links: [{from: a, to: b, capacity: 20}]
        """;

    public const string Triangle = """
        sites: [{name: a}, {name: b}, {name: c}]
        links:
          - {from: a, to: b, capacity: 20, fromPort: 2, toPort: 2}
          - {from: a, to: c, capacity: 20, fromPort: 3, toPort: 2}
          - {from: b, to: c, capacity: 20, fromPort: 3, toPort: 3}
        """;

    private static int _made;

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>Options with a name that no other lab has. Skips the calling test where no lab can be made.</summary>
    public static LabOptions Options()
    {
        Assert.SkipWhen((NetworkLab.Absence ?? Capture.Absence) is not null, NetworkLab.Absence ?? Capture.Absence ?? "");
        return new LabOptions { Name = $"t{Environment.ProcessId}-{Interlocked.Increment(ref _made)}" };
    }

    public static Network Read(string yaml) => NetworkFile.Parse(yaml, "network").Network;

    public static string Folder(string name) => Directory.CreateDirectory(Path.Combine(Repository.Root, "artifacts", "lab", name)).FullName;

    /// <summary>Waits until the streams lose nothing for a while.</summary>
    public static Task DeliverAsync(params Datagrams[] streams) =>
        Eventually.TrueAsync(async () => await Datagrams.DuringAsync(streams, () => SendAsync(streams)) is { Lost: 0 });

    /// <summary>Waits until each stream has sent from each of its addresses twice more.</summary>
    public static Task SendAsync(params Datagrams[] streams) => Task.WhenAll(
        streams.Select(stream => (stream, goal: stream.Sent + 128)).Select(row => Eventually.TrueAsync(() => row.stream.Sent >= row.goal)));
}
