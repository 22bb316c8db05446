using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Grains.Switches;

/// <summary>This silo's connection to one switch, for work that changes no table and so needs no turn.</summary>
internal sealed class SwitchAccess(string name, SwitchHub hub, TimeSpan timeout, TimeProvider time)
{
    public SwitchConnection? ConnectionIn(Network network) => network.FindSwitch(name) is { } device ? hub.Find(device.DatapathId) : null;

    public SwitchDriver? DriverFor(Network? network) =>
        network is not null && ConnectionIn(network) is { } connection ? new(connection, network, network.FindSwitch(name)!) : null;

    /// <returns>The default if there is no driver, or the switch is out of reach.</returns>
    public async Task<T?> TryAsync<T>(SwitchDriver? driver, Func<SwitchDriver, CancellationToken, Task<T>> work)
    {
        using var deadline = new CancellationTokenSource(timeout, time);
        try
        {
            return driver is null ? default : await work(driver, deadline.Token);
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException or StaleEpochException)
        {
            return default;
        }
    }
}
