using Orleans.Concurrency;
using SwanOrleans.Model;

namespace SwanOrleans.Contracts;

/// <summary>The controller's way to the switches of one site. It lives on the controller's silo.</summary>
[Alias("swan.agent")]
public interface INetworkAgentGrain : IGrainWithStringKey
{
    [Alias("survey")]
    Task<ImmutableArray<SwitchReport>> Survey(CommandStamp stamp);

    [Alias("apply")]
    Task<SwitchAck> Apply(CommandStamp stamp, string switchName, TableChange change);

    /// <summary>News from one of its switches.</summary>
    /// <param name="silo">The silo that has heard it, which may not be the master.</param>
    /// <param name="downPorts">Null when the switch is out of reach.</param>
    /// <param name="isSameConnection">It is still on the connection over which it was last surveyed.</param>
    [Alias("switch-changed"), OneWay]
    Task SwitchChanged(string switchName, string silo, ImmutableHashSet<uint>? downPorts, bool isSameConnection);
}
