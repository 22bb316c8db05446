using SwanOrleans.Silo.Cluster;

namespace SwanOrleans.Rig;

/// <summary>Ports below those that outgoing connections are given, so that one stays free while its server restarts.</summary>
public static class FreePorts
{
    private const int First = 12_000;
    private const int Count = 20_000;

    private static int _taken = Random.Shared.Next(Count);

    public static int Next()
    {
        int port;
        do
        {
            port = First + (Interlocked.Increment(ref _taken) % Count);
        }
        while (!Ports.IsFree(port));
        return port;
    }
}
