using System.Runtime.InteropServices;
using SwanOrleans.Model;

namespace SwanOrleans.Planning.Sites;

/// <summary>A wire with its place, from 1, among the parallel wires of its two switches.</summary>
internal sealed record NumberedWire(Wire Wire, int Ordinal)
{
    public string From => Wire.From;

    public string To => Wire.To;

    public static NumberedWire[] Of(Network network)
    {
        var seen = new Dictionary<(string, string), int>();
        return
        [
            .. network.Wires.Select(wire =>
                new NumberedWire(wire, ++CollectionsMarshal.GetValueRefOrAddDefault(seen, (wire.From, wire.To), out _))),
        ];
    }
}
