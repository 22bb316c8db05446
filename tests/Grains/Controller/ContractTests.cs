using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Controller;

public sealed class ContractTests
{
    [Theory]
    [InlineData(1, 9)]
    [InlineData(2, 4)]
    public void A_command_of_an_older_epoch_or_an_earlier_step_is_refused(long epoch, long sequence) => Assert.Equal(
        Refusal.Stale, Assert.Throws<RefusedException>(() => new CommandStamp(2, 5, 0).Admit(new CommandStamp(epoch, sequence, 0))).Reason);

    [Fact]
    public void A_new_epoch_starts_its_steps_again() =>
        Assert.Equal(new(3, 1, 0), new CommandStamp(2, 5, 0).Admit(new CommandStamp(3, 1, 0)));

    [Fact]
    public void Tables_and_changes_cross_between_silos_whole()
    {
        using var services = new ServiceCollection().AddSerializer().BuildServiceProvider();
        var serializer = services.GetRequiredService<Serializer>();
        IngressRule rule = new("b", TrafficClass.Elastic, [new Bucket(16, 2, 3), new Bucket(17, 3, 1)]);
        var report = new SwitchReport(
            "a", true, new SwitchTable([new(16, 2), new(17, null)], [rule], 7),
            [rule], [4], [new("b", TrafficClass.Elastic, 9, TimeSpan.FromSeconds(1))]);
        var ack = new SwitchAck(new TableChange { PutLabels = [new(16, null)], RemoveLabels = [20], Ingress = [rule] }, "full");

        Assert.Equal(Text(report), Text(serializer.Deserialize<SwitchReport>(serializer.SerializeToArray(report))));
        Assert.Equal(Text(ack), Text(serializer.Deserialize<SwitchAck>(serializer.SerializeToArray(ack))));
    }

    [Fact]
    public void An_excess_and_its_counters_cross_between_silos()
    {
        using var services = new ServiceCollection().AddSerializer().BuildServiceProvider();
        var serializer = services.GetRequiredService<Serializer>();
        var source = System.Net.IPNetwork.Parse("10.1.5.0/24");
        IngressRule rule = new("b", TrafficClass.Interactive, [new(16, 2, 1)]) { Excess = new([new(5, [source])], [new(17, 3, 1)]) };
        IngressCounter counter = new("b", rule.Class, 9, TimeSpan.FromSeconds(2)) { Meters = [new([source], 4, TimeSpan.FromSeconds(1))] };
        var report = new SwitchReport("a", true, null, [rule], [], [counter]) { Metering = Metering.Drop };

        var copy = serializer.Deserialize<SwitchReport>(serializer.SerializeToArray(report))!;

        Assert.Equal((rule, counter, Metering.Drop), (copy.InDoubt.Single(), copy.Counters.Single(), copy.Metering));
    }

    [Fact]
    public void Drains_cross_between_silos_with_the_intent()
    {
        using var services = new ServiceCollection().AddSerializer().BuildServiceProvider();
        var serializer = services.GetRequiredService<Serializer>();
        var intent = new IntentDocument(3, "{}", [], new()) { Drains = [new(DrainKind.Switch, "a"), new(DrainKind.Link, "a>b")] };

        Assert.Equal(Text(intent), Text(serializer.Deserialize<IntentDocument>(serializer.SerializeToArray(intent))));
        Assert.Empty(serializer.Deserialize<IntentDocument>(serializer.SerializeToArray(intent with { Drains = default }))!.Drains);
    }

    private static string Text<T>(T value) => System.Text.Json.JsonSerializer.Serialize(value);
}
