using System.Net;
using SwanOrleans.Cli;

namespace SwanOrleans.Manual.Tests.Shell;

/// <summary><c>swan up</c> for a page that takes a server for granted. In this process, only the first pays for compiling it.</summary>
internal static class StandInServer
{
    /// <summary>Does the work once the server has a plan, and then stops the server.</summary>
    public static async Task<T> BesideAsync<T>(string url, Func<Task<T>> work)
    {
        using var log = new StringWriter();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var stopping = new CancellationTokenSource();
        var running = Task.Run(() => SwanCommand.RunAsync(["up", "--urls", url], new Terminal(Stream.Null, log), stopping.Token));
        try
        {
            await Eventually.TrueAsync(async () => running.IsCompleted || await HasPlanAsync(http, url));
            return running.IsCompleted ? throw new InvalidOperationException($"The server ended early: {log}") : await work();
        }
        finally
        {
            await stopping.CancelAsync();
            await running;
        }
    }

    private static async Task<bool> HasPlanAsync(HttpClient http, string url)
    {
        try
        {
            using var answer = await http.GetAsync($"{url}/api/v1/plan");
            return answer.StatusCode == HttpStatusCode.OK;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
