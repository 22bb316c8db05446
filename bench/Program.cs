using System.CommandLine;
using SwanOrleans.Bench.Allocate;
using SwanOrleans.Bench.Analysis;
using SwanOrleans.Bench.Bursts;
using SwanOrleans.Bench.Chaos;
using SwanOrleans.Bench.Common;
using SwanOrleans.Bench.Grants;
using SwanOrleans.Bench.Packets;
using SwanOrleans.Bench.Round;
using SwanOrleans.Bench.Simulate;
using SwanOrleans.Bench.Updates;

var root = new RootCommand("Measures SwanOrleans, and prints the tables of docs/benchmarks.md.")
{
    AllocateCommand.Create(),
    WhatIfPart.Create(),
    CapacityPart.Create(),
    RoundCommand.Create(),
    LargeCommand.Create(),
    ChaosCommand.Create(),
    GrantsCommand.Create(),
    PacketsCommand.Create(),
    new Command("updates", "How long updates take to plan and to run.") { PlanningPart.Create(), DayPart.Create() },
    new Command("bursts", "How well traffic is predicted, and what burst routes gain and cost.")
    {
        PredictionPart.Create(),
        LoadPart.Create(),
        TimePart.Create(),
    },
};
try
{
    return await root.Parse(args).InvokeAsync(new() { EnableDefaultExceptionHandler = false });
}
catch (BenchException error)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 2;
}
catch (OperationCanceledException)
{
    return 130;
}
