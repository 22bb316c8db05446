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
    private static readonly TimeKey From = new("from", "The start of the period.");
    private static readonly TimeKey To = new("to", "The period ends just before this time.");
    private static readonly TextKey Service = new("service", "Only this service. A host's token must give its own.");

    public static void MapUsage(this IEndpointRouteBuilder api) => api.MapGet("/usage", GetAsync).Allow(Role.Viewer, also: Role.Host)
        .Named("getUsage", "What each service was allocated and used, by class and hour.")
        .Reads(From, To, Service, ChoiceKey.Format).Produces<IEnumerable<UsageRow>>();

    private static async Task<IResult> GetAsync(HttpRequest request, UsageBook book)
    {
        var query = new QueryFields(request);
        var (from, to) = (query.Read(From) ?? DateTimeOffset.MinValue, query.Read(To) ?? DateTimeOffset.MaxValue);
        var (service, isCsv) = (query.Read(Service), query.WantsCsv());
        if (from >= to)
        {
            query.Add("from is not before to. The period starts at from, and ends just before to.");
        }

        query.Finish();
        var rows = await book.ReadAsync(from, to, service);
        return isCsv
            ? Results.Stream(body => WriteCsvAsync(rows, body, request.HttpContext.RequestAborted), "text/csv; charset=utf-8", "usage.csv")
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
