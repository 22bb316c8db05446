using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Analysis;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

/// <summary>Questions about the plan in force. Each gets one thread, which leaves the other cores to rounds and grants.</summary>
internal static class AnalysisRoutes
{
    private const int MostUpgrades = 100;

    public static void MapAnalysis(this IEndpointRouteBuilder api)
    {
        api.MapGet("/explanation", ExplainAsync).Allow(Role.Viewer)
            .WithSummary("Why flows of the plan in force fall short, and which upgrades would help.");
        api.MapGet("/whatif", WhatIfAsync).Allow(Role.Viewer)
            .WithSummary("What the failure of each link, site and risk group would cost, or that of one element.");
    }

    private static Task<IResult> ExplainAsync(HttpRequest request, AnalysisDesk desk)
    {
        var query = new QueryFields(request.Query);
        var trials = query.Count("upgrades", MostUpgrades) ?? 0;
        query.Finish();
        return desk.AnswerAsync(request.HttpContext, "application/json", (baseline, body, cancellationToken) =>
            AnalysisJson.Write(new Explainer { Threads = 1 }.Explain(baseline, trials, cancellationToken), body));
    }

    private static Task<IResult> WhatIfAsync(HttpRequest request, AnalysisDesk desk)
    {
        var query = new QueryFields(request.Query);
        var (only, isCsv) = (query.Text("only"), query.WantsCsv(request));
        query.Finish();
        return desk.AnswerAsync(request.HttpContext, isCsv ? "text/csv; charset=utf-8" : "application/json", Answer);

        void Answer(Baseline baseline, Stream body, CancellationToken cancellationToken)
        {
            var elements = new NetworkElements(baseline.Paths.View.Network);
            if (only is not null && elements.Find(only) is null)
            {
                throw new RefusedException(Refusal.NotFound, RiskGroups.Unknown(only, elements));
            }

            var report = new WhatIf { Threads = 1 }.Run(baseline, only is null ? [] : [only], cancellationToken);
            if (isCsv)
            {
                using var text = new StreamWriter(body, leaveOpen: true) { NewLine = "\r\n" };
                PlanCsv.WriteFailures(report, text);
            }
            else
            {
                AnalysisJson.Write(report, body);
            }
        }
    }
}
