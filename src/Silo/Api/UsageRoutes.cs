using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Usage;
using SwanOrleans.Model;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

internal static class UsageRoutes
{
    private const string Csv = "text/csv";

    public static void MapUsage(this IEndpointRouteBuilder api) =>
        api.MapGet("/usage", GetAsync).Allow(Role.Viewer, also: Role.Host)
            .Produces<IEnumerable<UsageRow>>(additionalContentTypes: Csv)
            .WithSummary("What each service was allocated and used, by class and hour.");

    private static async Task<IResult> GetAsync(HttpRequest request, UsageBook book)
    {
        var query = new QueryFields(request.Query);
        var (from, to) = (query.Time("from") ?? DateTimeOffset.MinValue, query.Time("to") ?? DateTimeOffset.MaxValue);
        var (service, isCsv) = (query.Text("service"), query.WantsCsv(request));
        if (from >= to)
        {
            query.Add("from is not before to. The period starts at from, and ends just before to.");
        }

        query.Finish();
        var rows = await book.ReadAsync(from, to, service);
        return isCsv
            ? Results.Stream(body => WriteCsvAsync(rows, body, request.HttpContext.RequestAborted), $"{Csv}; charset=utf-8", "usage.csv")
            : Results.Ok(rows);
    }

    private static async Task WriteCsvAsync(IAsyncEnumerable<UsageRow> rows, Stream body, CancellationToken aborted)
    {
        await using var text = new StreamWriter(body, bufferSize: 1 << 14, leaveOpen: true) { NewLine = "\r\n" };
        await text.WriteLineAsync("hour,service,class,allocatedMegabits,usedMegabits");
        await foreach (var row in rows.WithCancellation(aborted))
        {
            var service = CsvWriter.Quoted(row.Service);
            await text.WriteLineAsync(
                $"{row.Hour.UtcDateTime:s}Z,{service},{row.Class.Name()},{row.AllocatedMegabits:0.###},{row.UsedMegabits:0.###}");
        }
    }
}
