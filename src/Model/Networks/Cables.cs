using System.Runtime.CompilerServices;

namespace SwanOrleans.Model;

/// <summary>A network's wires by the cable that they share. A cable goes by the name of its first wire.</summary>
public sealed class Cables
{
    private static readonly ConditionalWeakTable<Network, Cables> Known = [];

    private readonly Dictionary<string, Wire[]> _cableOfWire;

    private Cables(Network network)
    {
        var leaving = network.Wires.ToDictionary(wire => (wire.From, wire.FromPort));
        _cableOfWire = new(network.Wires.Length);
        foreach (var wire in network.Wires.Where(wire => !_cableOfWire.ContainsKey(wire.Name)))
        {
            Wire[] cable = leaving.GetValueOrDefault((wire.To, wire.ToPort)) is { } back ? [wire, back] : [wire];
            Array.ForEach(cable, member => _cableOfWire[member.Name] = cable);
        }

        Firsts = network.Wires.RemoveAll(wire => NameOf(wire.Name) != wire.Name);
    }

    /// <summary>One wire of each cable.</summary>
    public ImmutableArray<Wire> Firsts { get; }

    public static Cables Of(Network network) => Known.GetValue(network, _ => new Cables(network));

    /// <summary>The wire and its reverse. None for an unknown name.</summary>
    public Wire[] Both(string wireName) => _cableOfWire.GetValueOrDefault(wireName, []);

    public string? NameOf(string wireName) => Both(wireName) is [var first, ..] ? first.Name : null;
}
