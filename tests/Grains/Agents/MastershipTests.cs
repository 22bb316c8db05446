using SwanOrleans.Contracts;
using SwanOrleans.Grains.Agents;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Agents;

public sealed class MastershipTests
{
    private readonly HashSet<string> _connected = [];
    private readonly List<string> _commanded = [];
    private readonly Mastership _mastership;

    public MastershipTests() => _mastership = new("s", () => ["own", "frozen", "other"], silo => new Connection(silo, this));

    [Fact]
    public async Task The_controllers_own_silo_is_master_where_it_can_be()
    {
        _connected.UnionWith(["own", "other"]);

        await _mastership.SurveyAsync(In(1));
        await _mastership.ApplyAsync(In(1), new TableChange());

        Assert.Equal(["own", "own"], _commanded);
    }

    [Fact]
    public async Task Mastership_moves_only_with_a_new_epoch_and_does_not_wait_for_a_frozen_silo()
    {
        _connected.Add("own");
        await _mastership.SurveyAsync(In(1));
        _connected.SymmetricExceptWith(["own", "other"]);

        var refusal = await Assert.ThrowsAsync<RefusedException>(() => _mastership.SurveyAsync(In(1)));
        await _mastership.SurveyAsync(In(2));
        var late = await _mastership.ApplyAsync(In(1), new TableChange());

        Assert.Equal(Refusal.Moved, refusal.Reason);
        Assert.NotNull(late.Error);
        Assert.Equal(["own", "other"], _commanded);
    }

    private static CommandStamp In(long epoch) => new(epoch, 1, 1);

    private sealed class Connection(string silo, MastershipTests test) : ISwitchGrain
    {
        public Task<bool> IsConnected(string asker) =>
            silo == "frozen" ? new TaskCompletionSource<bool>().Task : Task.FromResult(test._connected.Contains(silo));

        public Task<SwitchReport> Survey(CommandStamp stamp)
        {
            test._commanded.Add(silo);
            return Task.FromResult(new SwitchReport("s", true, new([], [], 0), [], [], []));
        }

        public Task<SwitchAck> Apply(CommandStamp stamp, TableChange change)
        {
            test._commanded.Add(silo);
            return Task.FromResult(new SwitchAck(new(), null));
        }

        public Task<SwitchState?> Inspect() => throw new NotSupportedException();

        public Task<string[]?> WiringFaults() => throw new NotSupportedException();

        public Task ConnectionChanged() => throw new NotSupportedException();
    }
}
