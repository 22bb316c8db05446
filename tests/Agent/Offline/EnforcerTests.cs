using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Agent.Kernel;
using SwanOrleans.Broker;
using SwanOrleans.Contracts;

namespace SwanOrleans.Agent.Tests.Offline;

public sealed partial class EnforcerTests : ITools, IAsyncLifetime
{
    private const string Service = "x\"; flush ruleset";
    private const string Site = "y\nqdisc del";

    private static readonly AgentOptions Options = new("home", "eth0", [new(Service, [Selector.Parse("port:1")])]);

    private readonly FakeTimeProvider _time = new();
    private readonly List<string> _runs = [];
    private readonly List<string> _warnings = [];
    private readonly Enforcer _enforcer;
    private Action<string> _whileRunning = _ => { };
    private string _counters = "";
    private string _queues = "[]";

    public EnforcerTests()
    {
        var survey = new Survey(Options, new Device("eth0", this), 1500, new Cgroups("/", new Troubles(_warnings.Add)));
        _enforcer = new Enforcer(survey, LayoutOf("10.2.0.0/16"), [8], this, _time, _warnings.Add);
    }

    [Fact]
    public async Task A_class_is_there_before_its_lane_opens_and_until_it_has_closed()
    {
        Assert.Collection(await ObeyAsync(8), Has("htb rate 8000000bit"), Has("granted0 { 5357:1 timeout"));
        Assert.Collection(await ObeyAsync(8), Has("granted0 { 5357:1 timeout"));
        Assert.Equal(["flush set ip swan-eth0 granted0\n", "class del dev eth0 classid 5357:1\n"], await ObeyAsync(0));
        Assert.Empty(await ObeyAsync(0));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    [InlineData(1.5)]
    [InlineData(7)]
    public async Task A_lane_has_drained_when_its_grant_ends_however_long_nft_takes(double nftSeconds)
    {
        var held = Hold(8);
        _time.Advance(TimeSpan.FromSeconds(1));
        _whileRunning = input => _time.Advance(TimeSpan.FromSeconds(input.Contains("flush set") ? nftSeconds : 0));
        await _enforcer.ObeyAsync(0, held);

        const double queueSeconds = 0.2;
        var timeouts = Timeout().Matches(_runs[^1])
            .Select(match => int.Parse(match.Groups[1].Value, null) + (int.Parse(match.Groups[2].Value, null) / 1e3)).ToList();
        Assert.Equal(nftSeconds < 7 ? 1 : 0, timeouts.Count);
        Assert.All(timeouts, seconds => Assert.InRange(seconds, 1, held.Remaining.TotalSeconds - queueSeconds));
    }

    [Fact]
    public async Task A_queue_is_emptied_once_the_rate_has_fallen_too_far_to_drain_it()
    {
        await ObeyAsync(100);
        Assert.DoesNotContain("qdisc del", (await ObeyAsync(60))[0]);
        Assert.Contains("qdisc del", (await ObeyAsync(40))[0]);
    }

    [Fact]
    public async Task A_failed_change_installs_everything_again_with_the_new_grant_and_a_second_failure_is_thrown()
    {
        var failures = 1;
        _whileRunning = _ =>
        {
            if (failures-- > 0)
            {
                throw new IOException("Gone.");
            }
        };
        var runs = await ObeyAsync(8);
        Assert.Equal(["Installing the rules again. Gone."], _warnings);
        Assert.Collection(runs[^3..], Has("add chain"), Has("rate 8000000bit"), Has("5357:1 timeout"));

        failures = 2;
        await Assert.ThrowsAsync<IOException>(() => ObeyAsync(4));
    }

    [Fact]
    public async Task Only_a_change_of_the_sites_replaces_the_table_and_no_name_is_ever_written()
    {
        await ObeyAsync(8);
        var count = _runs.Count;
        await _enforcer.FollowAsync(LayoutOf("10.2.0.0/16"));
        Assert.Equal(count, _runs.Count);

        await _enforcer.FollowAsync(LayoutOf("10.9.0.0/16"));
        Assert.Collection(_runs[^3..], Has("10.9.0.0/16 : 5357:1"), Has("rate 8000000bit"), Has("5357:1 timeout"));
        Assert.DoesNotContain(_runs, run => run.Contains(Service) || run.Contains(Site));
        Assert.Throws<RefusedException>(() => LayoutOf("10.9.0.0/16 }; flush ruleset"));
    }

    [Fact]
    public async Task Offered_traffic_is_counted_as_the_link_counts_it()
    {
        Assert.Equal([new DestinationRate(Site, 0)], Assert.Single(await _enforcer.MeasureAsync()).Offered);
        foreach (var total in new[] { 1, 2 })
        {
            _counters = $$"""{"elem": {"val": "5357:1", "counter": {"packets": {{total * 1000}}, "bytes": {{total * 982_000}} } } }""";
            _time.Advance(TimeSpan.FromSeconds(2));
            Assert.Equal([new DestinationRate(Site, 4)], Assert.Single(await _enforcer.MeasureAsync()).Offered);
        }
    }

    [Fact]
    public async Task Sent_traffic_is_what_left_the_queue_also_after_that_was_replaced()
    {
        await ObeyAsync(8);
        foreach (var (packets, rateMbps) in new[] { (1000, 8), (1500, 4), (250, 2) })
        {
            _queues = $$"""[{"parent": "5357:1", "packets": {{packets}}, "bytes": {{packets * 996}} }]""";
            _time.Advance(TimeSpan.FromSeconds(1));
            Assert.Equal([new DestinationRate(Site, rateMbps)], Assert.Single(await _enforcer.MeasureAsync()).Sent);
        }
    }

    [Fact]
    public async Task A_normal_rate_is_written_only_when_it_really_changes_and_outlives_grants_that_do_not_name_it()
    {
        Assert.Contains("over 1000000 bytes/second ip dscp set 36", (await MarkAsync([new(Site, 8)]))[^1]);
        Assert.Empty(await MarkAsync([new(Site, 8.5)]));
        Assert.Contains("over 1125000 bytes", Assert.Single(await MarkAsync([new(Site, 9)])));
        Assert.Empty(await MarkAsync(null));

        await _enforcer.FollowAsync(LayoutOf("10.9.0.0/16"));
        Assert.Contains("over 1125000 bytes", _runs[^1]);

        Assert.EndsWith("flush chain ip swan-eth0 burst1\n", Assert.Single(await MarkAsync([])));
    }

    [Theory]
    [InlineData("""{"kind": "mq", "handle": "0:"}, {"kind": "fq_codel", "handle": "0:", "parent": ":1"}""", null)]
    [InlineData("""{"kind": "noqueue", "handle": "0:"}, {"kind": "clsact", "handle": "ffff:", "parent": "ffff:fff1"}""", null)]
    [InlineData("""{"kind": "mq", "handle": "8001:"}, {"kind": "fq", "handle": "0:", "parent": "8001:1"}""", "mq 8001:")]
    [InlineData("""{"kind": "tbf", "handle": "5357:"}""", "tbf 5357:")]
    public void Only_the_kernels_default_qdiscs_may_be_replaced(string qdiscs, string? foreign) =>
        Assert.Equal(foreign, Queues.Parse($"[{qdiscs}]").Foreign);

    public async ValueTask InitializeAsync() => await _enforcer.InstallAsync();

    public ValueTask DisposeAsync()
    {
        _enforcer.Dispose();
        return default;
    }

    Task<string> ITools.RunAsync(ImmutableArray<string> command, string input)
    {
        if (input is not "")
        {
            _whileRunning(input);
            _runs.Add(input);
        }

        return Task.FromResult(
            command[0] == "tc" ? _queues : $$"""{"nftables": [{"metainfo": {} }, {"set": {"elem": [{{_counters}}]} }]}""");
    }

    private static Layout LayoutOf(string prefix) => Layout.Of(Options, [new("home", ["10.1.0.0/16"]), new(Site, [prefix])]);

    private static Action<string> Has(string text) => run => Assert.Contains(text, run);

    [GeneratedRegex(@"timeout (\d+)s(\d+)ms")]
    private static partial Regex Timeout();

    private HeldGrant Hold(double mbps) =>
        new(new Grant([new(Site, mbps)], ValidForSeconds: 10, Dscp: 8, Id: 1), _time.GetTimestamp(), _time);

    private Task<List<string>> MarkAsync(ImmutableArray<DestinationRate>? normalRates) =>
        ObeyAsync(new HeldGrant(new Grant([], 10, Dscp: 46, Id: 1) { NormalRates = normalRates }, _time.GetTimestamp(), _time));

    private Task<List<string>> ObeyAsync(double mbps) => ObeyAsync(Hold(mbps));

    private async Task<List<string>> ObeyAsync(HeldGrant held)
    {
        var count = _runs.Count;
        await _enforcer.ObeyAsync(0, held);
        return _runs[count..];
    }
}
