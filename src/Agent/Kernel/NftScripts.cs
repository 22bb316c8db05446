using SwanOrleans.Broker;
using SwanOrleans.Model;

namespace SwanOrleans.Agent.Kernel;

/// <summary>
/// The commands for the agent's table. It sorts packets into lanes, counts them, and lets through those of a lane that is in its
/// service's set <c>granted</c>. The kernel times those elements out, so a grant lapses with or without an agent (safety rule 4).
/// </summary>
internal sealed class NftScripts(Device device)
{
    /// <summary>A lane's counter is named by this and its minor number, in hex.</summary>
    public const string CounterPrefix = "lane";

    private readonly string _table = $"ip swan-{device.Name}";

    public ImmutableArray<string> ListOffered => ["nft", "--json", "list", "set", .. _table.Split(' '), "offered"];

    /// <summary>Unlike a listing of counters alone, it fails if the table has gone.</summary>
    public ImmutableArray<string> ListCounters => ["nft", "--json", "--terse", "list", "table", .. _table.Split(' ')];

    public static bool NeedsGrant(int dscp) => dscp != TrafficClass.Interactive.Dscp();

    /// <summary>Replaces the table with one in which nothing is granted.</summary>
    /// <param name="marks">Each service's DSCP.</param>
    public Script Install(Layout layout, IReadOnlyList<int> marks)
    {
        List<string> lines = [.. NewTable(layout), $"add set {_table} offered {{ typeof meta priority; flags dynamic; size 65535; }}"];
        for (var service = 0; service < layout.Services.Length; service++)
        {
            var lanes = layout.Sites.SelectMany((site, n) => site.Prefixes.Select(prefix => $"{prefix} : {layout.LaneOf(service, n)}"));
            lines.AddRange([
                $"add map {_table} lanes{service} {{ typeof ip daddr : meta priority; flags interval; }}",
                .. AddElements($"lanes{service}", lanes),
                $"add set {_table} granted{service} {{ typeof meta priority; flags timeout; }}",
                $"add map {_table} bursts{service} {{ typeof meta priority : verdict; }}",
                $"add chain {_table} service{service}",
                .. ServiceRules(service, marks[service])]);
        }

        return Script.Nft([.. lines, .. new SelectorRules(_table, device, layout).Lines()]);
    }

    /// <summary>Replaces the table with one that only counts. It does not sort by priority, which the host's own qdisc may heed.</summary>
    public Script Count(Layout layout)
    {
        List<string> lines = [.. NewTable(layout)];
        for (var service = 0; service < layout.Services.Length; service++)
        {
            var lanes = layout.Sites.Select((site, n) => (site.Prefixes, Counter: $"{CounterPrefix}{layout.LaneOf(service, n).Minor:x}"));
            lines.AddRange([
                .. lanes.Select(lane => $"add counter {_table} {lane.Counter}"),
                $"add map {_table} lanes{service} {{ type ipv4_addr : counter; flags interval; }}",
                .. AddElements($"lanes{service}", lanes.SelectMany(lane => lane.Prefixes, (lane, prefix) => $"{prefix} : {lane.Counter}")),
                $"add chain {_table} service{service}",
                $"add rule {_table} service{service} counter name ip daddr map @lanes{service}"]);
        }

        return Script.Nft([.. lines, .. new SelectorRules(_table, device, layout).Lines()]);
    }

    /// <summary>Replaces a service's granted lanes. Each is open for its time, counted from when the kernel gets this.</summary>
    /// <param name="newMark">The service's DSCP, if that has changed.</param>
    public Script Grant(int service, IEnumerable<(ClassId Lane, TimeSpan Time)> lanes, int? newMark)
    {
        // A timeout of 0 would mean for ever.
        var elements = lanes.Where(lane => lane.Time.TotalMilliseconds >= 1).Select(lane => $"{lane.Lane} timeout {Timeout(lane.Time)}");
        string[] rules = newMark is { } dscp ? [$"flush chain {_table} service{service}", .. ServiceRules(service, dscp)] : [];
        return Script.Nft([$"flush set {_table} granted{service}", .. AddElements($"granted{service}", elements), .. rules]);
    }

    /// <summary>Each lane has a chain of its own, so that a change to one leaves the credit of the others' limits alone.</summary>
    /// <param name="lanes">With the rate above which packets are marked, or null to mark none.</param>
    public Script MarkBursts(int service, IEnumerable<(ClassId Lane, double? NormalMbps)> lanes) => Script.Nft(lanes.SelectMany(change =>
    {
        var chain = $"burst{change.Lane.Minor}";
        string[] rules = change.NormalMbps is { } rateMbps
            ? [
                $"add rule {_table} {chain} limit rate over {Math.Max(1, (long)(rateMbps * DemandMeter.BytesPerMegabit))} bytes/second "
                    + $"ip dscp set {Excess.BurstDscp}",
                .. AddElements($"bursts{service}", [$"{change.Lane} : jump {chain}"]),
            ]
            : [];
        return rules.Prepend($"flush chain {_table} {chain}").Prepend($"add chain {_table} {chain}");
    }));

    /// <param name="paths">For each of the layout's cgroups, its path as nft takes it, or null if it does not exist.</param>
    public Script SetCgroups(Layout layout, IReadOnlyList<string?> paths) => Script.Nft(layout.Cgroups.SelectMany((_, n) =>
        AddElements($"cgroup{n}", paths[n] is { } path ? [$"\"{path}\""] : []).Prepend($"flush set {_table} cgroup{n}")));

    public Script Block(Layout layout) => Script.Nft(layout.Services.Select((_, service) => $"flush set {_table} granted{service}"));

    /// <summary>Blocks without the help of the qdisc, for when that has been taken away.</summary>
    public Script DropAll(IEnumerable<int> marks) => Script.Nft(
        marks.Index().Where(mark => NeedsGrant(mark.Item)).Select(mark => $"insert rule {_table} service{mark.Index} drop"));

    /// <summary>Adding the table first makes it no error if there is none.</summary>
    public Script Remove() => Script.Nft($"add table {_table}", $"delete table {_table}");

    private static string Timeout(TimeSpan time) => $"{(long)time.TotalSeconds}s{time.Milliseconds}ms";

    private IEnumerable<string> NewTable(Layout layout) =>
    [
        .. Remove().Lines,
        $"add table {_table}",
        $"add set {_table} remote {{ type ipv4_addr; flags interval; }}",
        .. AddElements("remote", layout.Sites.SelectMany(site => site.Prefixes, (_, prefix) => $"{prefix}")),
    ];

    private IEnumerable<string> AddElements(string set, IEnumerable<string> elements) =>
        elements.Chunk(6).Select(chunk => $"add element {_table} {set} {{ {string.Join(", ", chunk)} }}");

    private IEnumerable<string> ServiceRules(int service, int dscp)
    {
        string[] rules = NeedsGrant(dscp)
            ? [
                $"meta priority @granted{service} accept",

                // A drop here fails a datagram's send with EPERM, which ends many programs, and one in the qdisc does not.
                // TCP takes the first for loss and backs off, but gives a connection up after seconds of the second.
                "meta l4proto tcp drop",
                $"meta priority set {ClassId.Sink} accept",
            ]
            : [$"meta priority vmap @bursts{service}", $"meta priority set {ClassId.Unshaped} accept"];
        string[] sorting = [$"meta priority set ip daddr map @lanes{service}", "update @offered { meta priority counter }"];
        return sorting.Append($"ip dscp set {dscp}").Concat(rules).Select(rule => $"add rule {_table} service{service} {rule}");
    }
}
