using System.Net;
using SwanOrleans.Drawing;

namespace SwanOrleans.Simulation.Reports;

/// <summary>A report as one HTML file that loads nothing. Its words are in the markup, and a script draws the rest.</summary>
public static class ReportPage
{
    private static readonly PageCode Code = new(typeof(ReportPage).Assembly, "report.js", "report.css");

    public static string Write(Report report)
    {
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Code.Policy}">
            <title>{Text(report.Title)}</title>
            <style>{Code.Style}</style>
            </head>
            <body>
            <header><p class="title">{Text(report.Title)}</p><h1>{Text(report.Answer)}</h1></header>
            <main>
            <noscript><p>The map and the plots need JavaScript.</p></noscript>
            {(report.Map is { } map ? $"""<section id="map"><h2>The network</h2><p>{Text(map.Caption)}</p></section>""" : "")}
            {string.Concat(report.Studies.Select(Section))}
            {(report.Notes.IsEmpty ? "" : $"<section><h2>What was simulated</h2><ul>{Each("li", report.Notes)}</ul></section>")}
            </main>
            <script type="application/json" id="report">{ReportJson.Write(report)}</script>
            <script>{Code.Script}</script>
            </body>
            </html>

            """;
    }

    private static string Section(Study study)
    {
        var rows = study.Headlines.Select(headline => $"<tr>{Each("td", [headline.Measure, headline.Paper, headline.Ours])}</tr>");
        var table = study.Headlines.IsEmpty
            ? ""
            : $"<table><tr>{Each("th", ["Measure", "The paper", "Here"])}</tr>{string.Concat(rows)}</table>";
        return $"""<section><h2>{Text(study.Title)}</h2><p>{Text(study.Finding)}</p><div class="figures"></div>{table}</section>""";
    }

    private static string Each(string tag, IEnumerable<string> texts) =>
        string.Concat(texts.Select(text => $"<{tag}>{Text(text)}</{tag}>"));

    private static string Text(string text) => WebUtility.HtmlEncode(text);
}
