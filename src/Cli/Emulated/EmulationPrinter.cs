using SwanOrleans.Cli.Output;
using SwanOrleans.Emulation;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Emulated;

/// <summary>Prints a line whenever the emulated switches' state has changed, and whatever breach the observer has seen.</summary>
internal sealed class EmulationPrinter(Terminal terminal, Network network, EmulatedNetwork emulated, bool json)
{
    private const string Columns = "{0,-8}  {1,11}  {2,8}  {3,5}  {4,7}  {5,10}  {6,9}";

    private readonly EmulatedSwitch[] _switches =
        [.. network.Sites.SelectMany(site => site.Switches).Select(device => emulated.Switch(device.Name))];
    private readonly BreachPrinter _breaches = new(terminal, emulated.Observer);
    private State? _last;

    public void Print()
    {
        var state = new State(
            _switches.Sum(device => device.Connections),
            _switches.Count(device => device.MasterEpoch is not null),
            _switches.Max(device => device.MasterEpoch),
            _switches.Sum(device => device.Entries),
            _switches.Sum(device => device.Operations),
            Math.Round(emulated.Observer.TakePeakLoad(), 3),
            emulated.Observer.BreachCount);
        if (state != _last)
        {
            Print(state);
        }

        _last = state;
        _breaches.Print();
    }

    public void PrintSummary()
    {
        Print();
        terminal.Error.WriteLine($"Stopped after {_last!.Operations} operations. {_breaches.Summary}");
        if (_last.Operations == 0)
        {
            terminal.Warn("No controller wrote to any switch. Check --controller, and that the cluster has this network.");
        }
    }

    private void Print(State state)
    {
        if (json)
        {
            terminal.WriteJsonLine(state);
            return;
        }

        if (_last is null)
        {
            terminal.Out.WriteLine(Columns, "time", "connections", "mastered", "epoch", "entries", "operations", "peak load");
        }

        terminal.Out.WriteLine(
            Columns,
            $"{DateTime.Now:HH:mm:ss}", state.Connections, $"{state.Mastered}/{_switches.Length}", state.Epoch, state.Entries,
            state.Operations, Tables.Percent(state.PeakLoad));
    }

    /// <param name="Mastered">How many switches have a master.</param>
    private sealed record State(int Connections, int Mastered, ulong? Epoch, int Entries, long Operations, double PeakLoad, long Breaches);
}
