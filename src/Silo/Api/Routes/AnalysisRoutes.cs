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
    private static readonly CountKey Upgrades = new("upgrades", "Also try up to this many upgrades of a link.", Most: 100);
    private static readonly TextKey Only = new("only", "Ask about this one site, switch, link or risk group.");

    public static void MapAnalysis(this IEndpointRouteBuilder api)
    {
        api.MapGet("/explanation", ExplainAsync).Allow(Role.Viewer)
            .Named("explain", "Why flows of the plan in force fall short, and which upgrades would help.")
            .Reads(Upgrades).Gives("Explanation").OrNoPlan();
        api.MapGet("/whatif", WhatIfAsync).Allow(Role.Viewer)
            .Named("whatIf", "What the failure of each link, site and risk group would cost, or that of one element.")
            .Reads(Only, ChoiceKey.Format).Gives("WhatIf").OrNotFound("There is no such element, or no round has finished yet.");
    }

    private static Task<IResult> ExplainAsync(HttpRequest request, AnalysisDesk desk)
    {
        var query = new QueryFields(request);
        var trials = query.Read(Upgrades) ?? 0;
        query.Finish();
        return desk.AnswerAsync(request.HttpContext, "application/json", (baseline, body, cancellationToken) =>
            AnalysisJson.Write(new Explainer { Threads = 1 }.Explain(baseline, trials, cancellationToken), body));
    }

    private static Task<IResult> WhatIfAsync(HttpRequest request, AnalysisDesk desk)
    {
        var query = new QueryFields(request);
        var (only, isCsv) = (query.Read(Only), query.WantsCsv());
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
