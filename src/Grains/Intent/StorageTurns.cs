using System.Text.Json;
using Orleans.Storage;
using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Intent;

/// <summary>Runs a read and a write as one attempt, and turns a failure of storage into a quick refusal.</summary>
internal sealed class StorageTurns(TimeProvider time)
{
    private const int Attempts = 10;

    /// <summary>Calls that queued behind one that timed out are refused without waiting as long again.</summary>
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(250);

    private long? _failedAt;

    /// <exception cref="RefusedException">Storage did not confirm the attempt, or other writers kept coming first.</exception>
    public async Task<T> RunAsync<T>(Func<Task<T>> attempt)
    {
        for (var count = 0; count < Attempts && !(_failedAt is { } at && time.GetElapsedTime(at) < Rest); count++)
        {
            try
            {
                return await attempt();
            }
            catch (InconsistentStateException)
            {
                // Another silo wrote first.
            }
            catch (OrleansException failure) when (failure.InnerException is not JsonException)
            {
                _failedAt = time.GetTimestamp();
            }
        }

        throw new RefusedException(Refusal.Unavailable, "Storage did not confirm this, so it may or may not be stored. Send it again.");
    }
}
