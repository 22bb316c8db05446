using SwanOrleans.Emulation;

namespace SwanOrleans.Cli.Emulated;

/// <summary>Prints each breach once.</summary>
internal sealed class BreachPrinter(Terminal terminal, Observer observer)
{
    private int _shown;

    public string Summary =>
        $"The observer saw {observer.BreachCount switch { 0 => "no breach", 1 => "1 breach", var count => $"{count} breaches" }} "
        + "of the safety rules.";

    public void Print()
    {
        foreach (var breach in observer.Breaches.Skip(_shown))
        {
            terminal.Fail($"safety rule {breach.Rule}: {breach.Description}");
            _shown++;
        }
    }
}
