using System.Net.Sockets;
using SwanOrleans.Contracts;

namespace SwanOrleans.Cli.Commands;

/// <summary>How a command that runs a server ends.</summary>
internal static class ServerRun
{
    public static async Task<int> GuardAsync(Terminal terminal, Func<Task<int>> run, CancellationToken stopping)
    {
        try
        {
            return await run();
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            return ExitCode.Success;
        }
        catch (Exception failure) when (OperatorsFault(failure) is { } cause)
        {
            Array.ForEach(cause.Message.Split('\n'), terminal.Fail);
            return ExitCode.BadInput;
        }
    }

    /// <summary>
    /// A taken port, a folder that cannot be used, or a refused name. The host and Orleans wrap these in errors of their own.
    /// </summary>
    private static Exception? OperatorsFault(Exception? failure) =>
        failure is null or IOException or InvalidDataException or UnauthorizedAccessException or SocketException or RefusedException
            ? failure
            : OperatorsFault(failure.InnerException);
}
