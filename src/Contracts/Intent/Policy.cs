using System.Text.Json.Serialization;

namespace SwanOrleans.Contracts;

/// <summary>How the operator wants rounds to be run. A stored policy that lacks a member has its default.</summary>
[GenerateSerializer, Immutable, Alias("swan.policy")]
public sealed record Policy
{
    public const string Dynamic = "dynamic";

    /// <summary>The update method.</summary>
    [Id(0)]
    public string Method { get; init; } = Dynamic;

    /// <summary>The most steps, for a method that works in steps. Null leaves it to the method.</summary>
    [Id(1)]
    public int? Steps { get; init; }

    /// <summary>For <c>bounded</c>, the highest load / capacity while traffic moves. Null means 1.</summary>
    [Id(2)]
    public double? MaxLoad { get; init; }

    [Id(3)]
    public string Allocator { get; init; } = "fast";

    /// <summary>How many shortest paths a pair of sites may use.</summary>
    [Id(4)]
    public int Paths { get; init; } = 15;

    /// <summary>The part of each link that only background traffic may use.</summary>
    [Id(5)]
    public double Scratch { get; init; } = 0.1;

    /// <summary>How many interactive flows may burst together, for their burst routes. Null gives them none.</summary>
    [Id(6), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Bursts { get; init; }

    /// <summary>By what factor burst routes may raise the peak load of normal traffic. Null leaves it to the planner.</summary>
    [Id(7), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? BurstPenalty { get; init; }
}
