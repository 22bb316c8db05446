using SwanOrleans.Bench.Common;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Bench.Allocate;

/// <summary>The settings of one run of the benchmark, and the ways in which its parts get a plan.</summary>
internal sealed record AllocateRun(string Allocator, Workspace Workspace, CancellationToken Cancellation)
{
    public required GeneratedCase[] ChosenCases { get; init; }

    public required double PatienceSeconds { get; init; }

    public required string Swan { get; init; }

    public PlanningOptions Options => new() { Allocator = Allocator };

    public static Plan Verified(Plan plan) => PlanVerifier.Check(plan, new SafetyLimits()) is { IsSafe: false } verdict
        ? throw new BenchException($"A plan failed its check: {verdict.Faults[0]}")
        : plan;

    public static Plan Read(string path) => Verified(PlanFile.Parse(InputText.Read(path), path));

    public GeneratedCase[] CasesOr(params GeneratedCase[] usual) => ChosenCases.Length > 0 ? ChosenCases : usual;

    /// <summary>Runs <c>swan plan</c>, which verifies its own plan, in a fresh process.</summary>
    public async Task<(string PlanPath, ProcessResult Process)> SwanPlanAsync(CaseFiles files, params string[] options)
    {
        var path = Workspace.NewPath("plan.json");
        string[] arguments = ["plan", files.NetworkPath, files.DemandsPath, "--allocator", Allocator, "--json", .. options];
        return (path, await new MeasuredProcess(Swan, arguments) { OutputPath = path }.RunAsync(Cancellation));
    }

    /// <summary>The plan of <c>swan plan</c>, with the median <c>allocateSeconds</c> of three fresh processes.</summary>
    public async Task<(Plan Plan, double Seconds)> TimeFreshAsync(CaseFiles files, params string[] options)
    {
        var paths = new string[3];
        for (var run = 0; run < paths.Length; run++)
        {
            (paths[run], _) = await SwanPlanAsync(files, options);
        }

        return (Read(paths[0]), Figures.Median(paths.Select(path => PlanSummary.Read(path).Timing.AllocateSeconds)));
    }
}
