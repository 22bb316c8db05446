using System.Text.Json;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>Explanations and what-if reports as JSON.</summary>
public static class AnalysisJson
{
    public static void Write(Explanation explanation, Stream stream) => WriteDocument(stream, json => WriteKeys(json, explanation));

    public static void Write(WhatIfReport report, Stream stream) => WriteDocument(stream, json =>
    {
        json.WriteRates("carriedMbps", report.CarriedMbps);
        json.WriteArray("failures", report.Failures, WriteFailure);
    });

    internal static string NameOf(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    internal static void WriteKeys(Utf8JsonWriter json, Explanation explanation)
    {
        var (shortfalls, advice) = explanation;
        json.WriteArray("shortfalls", shortfalls, WriteShortfall);
        json.WriteArray("fullLinks", shortfalls.SelectMany(shortfall => shortfall.Links).Distinct(), WriteFullLink);
        json.WriteArray("upgrades", advice.Gainful, WriteUpgrade);
        json.WriteNumber("upgradeCandidates", advice.Candidates);
        json.WriteNumber("upgradesTried", advice.Tried);
    }

    private static void WriteDocument(Stream stream, Action<Utf8JsonWriter> writeKeys)
    {
        using var json = new Utf8JsonWriter(stream, JsonTree.WriterOptions);
        json.WriteStartObject();
        json.WriteNumber("format", 1);
        writeKeys(json);
        json.WriteEndObject();
    }

    private static void WriteShortfall(Utf8JsonWriter json, FlowShortfall shortfall)
    {
        json.WriteString("flow", shortfall.Planned.Flow.Name);
        json.WriteNumber("shortMbps", shortfall.ShortMbps);
        json.WriteString("cause", NameOf(shortfall.Cause));
        json.WriteStrings("links", shortfall.Links.Select(full => full.Link.Name));
        json.WriteStrings("tables", shortfall.Tables);
        json.WriteString("why", ShortfallText.Of(shortfall));
    }

    private static void WriteFullLink(Utf8JsonWriter json, FullLink full)
    {
        json.WriteString("link", full.Link.Name);
        json.WriteString("class", full.Class.Name());
        json.WriteNumber("capacityMbps", full.Link.CapacityMbps);
        json.WriteNumber("classMbps", full.ClassMbps);
        json.WriteNumber("higherClassesMbps", full.HigherClassesMbps);
        json.WriteNumber("scratchMbps", full.ScratchMbps);
        json.WriteNumber("headroomMbps", full.HeadroomMbps);
    }

    private static void WriteUpgrade(Utf8JsonWriter json, Upgrade upgrade)
    {
        json.WriteString("link", upgrade.Link.Name);
        json.WriteNumber("capacityMbps", upgrade.Link.CapacityMbps);
        json.WriteNumber("upgradedMbps", upgrade.UpgradedMbps);
        json.WriteRates("gainMbps", upgrade.GainMbps);
    }

    private static void WriteFailure(Utf8JsonWriter json, FailureOutcome failure)
    {
        json.WriteString("kind", NameOf(failure.Kind));
        json.WriteString("name", failure.Name);
        json.WriteRates("lostAtOnceMbps", failure.LostAtOnceMbps);
        json.WriteRates("lostAfterMbps", failure.LostAfterMbps);
        json.WriteRates("ownMbps", failure.OwnMbps);
        json.WriteRates("carriedAfterMbps", failure.CarriedAfterMbps);
        json.WriteStrings("cutOff", failure.CutOff);
    }

    private static void WriteRates(this Utf8JsonWriter json, string key, ClassRates rates)
    {
        json.WriteStartObject(key);
        foreach (var trafficClass in TrafficClasses.ByPriority)
        {
            json.WriteNumber(trafficClass.Name(), rates[trafficClass]);
        }

        json.WriteNumber("total", rates.Total);
        json.WriteEndObject();
    }
}
