using System.Net;
using SwanOrleans.Grains.Switches;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Grains.Tests.Switches;

public sealed class SwitchInspectionTests
{
    [Fact]
    public void Each_meter_is_shown_with_its_own_flow_rate_and_counter()
    {
        var source = IPNetwork.Parse("10.1.5.0/24");
        IngressRule plain = new("b", TrafficClass.Interactive, [new(16, 2, 1)]);
        var policed = plain with { Class = TrafficClass.Elastic, Excess = new([new(1500, [source]), new(250, [])], []) };
        var counters = new SwitchCounters(new([], [plain, policed], 0), [], [])
        {
            Ingress =
            [
                new("b", policed.Class, 16, default) { Meters = [new([source], 7, default), new([], 9, default)] },
                new("b", plain.Class, 100, default),
            ],
        };

        Assert.Equal(
            [(policed.Class, "10.1.5.0/24", 1.5, 7UL), (policed.Class, "", 0.25, 9UL)],
            SwitchInspection.Meters(counters).Select(row => (row.Class, string.Concat(row.Sources), row.RateMbps, row.OfferedBytes)));
    }
}
