using SwanOrleans.Planning.Updates;
using SwanOrleans.Simulation.Reports;
using SwanOrleans.Simulation.Studies.Dionysus;
using static SwanOrleans.Simulation.Tests.Support.SmallUpdates;

namespace SwanOrleans.Simulation.Tests.Studies.Dionysus;

public sealed class DionysusStudyTests
{
    [Theory]
    [InlineData(Forwarding.Tunnels, 4)]
    [InlineData(Forwarding.Wcmp, 2)]
    public void Run_OnOneThreadOrTwo_GivesOneReportInWhichOneShotIsFastest(Forwarding forwarding, int studies)
    {
        var study = new DionysusStudy(forwarding);

        var report = study.Of(Mesh(300) with { Threads = 1 });

        Assert.Equal(ReportJson.Write(report), ReportJson.Write(study.Of(Mesh(300) with { Threads = 2 })));
        Assert.Equal(studies, report.Studies.Length);
        var mediansMs = report.Studies[0].Figures[0].Series.Select(series => series.Points[0].Y).ToList();
        Assert.InRange(mediansMs[0], 1, mediansMs[1..].Min());
    }

    [Theory]
    [InlineData(300, 0, "--scratch")]
    [InlineData(0, 0.1, "--scale")]
    public void Run_UnfitScenario_NamesTheCure(double demandMbps, double scratch, string cure)
    {
        var scenario = Mesh(demandMbps) with { Planning = new() { Scratch = scratch } };

        Assert.Contains(cure, Assert.Throws<ScenarioException>(() => new DionysusStudy(Forwarding.Tunnels).Of(scenario)).Message);
    }
}
