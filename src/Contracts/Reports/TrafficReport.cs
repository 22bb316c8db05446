using SwanOrleans.Model;

namespace SwanOrleans.Contracts;

/// <summary>What is asked for, and what the plan in force carries.</summary>
/// <param name="Round">The round that made the plan. Top-ups since are counted in.</param>
/// <param name="Links">Each direction of a link that carries anything.</param>
/// <param name="Services">Those that ask for anything, by how much they fall short and then by name.</param>
[GenerateSerializer, Immutable, Alias("swan.traffic-report")]
public sealed record TrafficReport(
    long Round, ClassRates DemandMbps, ClassRates CarriedMbps, ImmutableArray<LinkLoad> Links, ImmutableArray<ServiceTraffic> Services);

[GenerateSerializer, Immutable, Alias("swan.link-load")]
public sealed record LinkLoad(string Name, double CapacityMbps, ClassRates LoadMbps);

/// <param name="Name">Null for all interactive traffic, which never asks: its demand is the estimate.</param>
/// <param name="Flows">How many pairs of sites it has.</param>
/// <param name="ShortFlows">On how many of them it gets less than it asks.</param>
/// <param name="Why">What holds back the one that falls shortest, or null.</param>
[GenerateSerializer, Immutable, Alias("swan.service-traffic")]
public sealed record ServiceTraffic(
    string? Name, TrafficClass Class, double DemandMbps, double GrantedMbps, int Flows, int ShortFlows, string? Why);

[GenerateSerializer, Immutable, Alias("swan.class-rates")]
internal readonly record struct ClassRatesSurrogate(double Interactive, double Elastic, double Background);

[RegisterConverter]
internal sealed class ClassRatesConverter : IConverter<ClassRates, ClassRatesSurrogate>
{
    public ClassRatesSurrogate ConvertToSurrogate(in ClassRates value) => new(value.Interactive, value.Elastic, value.Background);

    public ClassRates ConvertFromSurrogate(in ClassRatesSurrogate surrogate) =>
        new(surrogate.Interactive, surrogate.Elastic, surrogate.Background);
}
