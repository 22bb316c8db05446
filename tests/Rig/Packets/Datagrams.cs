using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using SwanOrleans.Lab;
using SwanOrleans.Model;

namespace SwanOrleans.Rig.Packets;

/// <param name="LastLoss">The <see cref="Stopwatch"/> timestamp at which the last lost one was sent.</param>
public sealed record Delivery(int Sent, int Lost, long? LastLoss)
{
    public static Delivery Sum(IReadOnlyCollection<Delivery> parts) =>
        new(parts.Sum(part => part.Sent), parts.Sum(part => part.Lost), parts.Max(part => part.LastLoss));
}

/// <summary>
/// Numbered UDP packets between two sites of a lab, at a steady rate, for ten minutes at most. Open vSwitch does not hash UDP's ports,
/// so they come from many addresses, and take every tunnel of their flow.
/// </summary>
public sealed class Datagrams : IAsyncDisposable
{
    private const int HeaderBytes = 14 + 20 + 8;
    private const int TypeOfService = 1;
    private const int Transparent = 19;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(4);
    private static readonly TimeSpan LongestFlight = TimeSpan.FromSeconds(1.5);

    private readonly CancellationTokenSource _stopping = new(TimeSpan.FromMinutes(10));
    private readonly List<(long SentAt, bool HasArrived)> _packets = [];
    private readonly Socket _receiver;
    private readonly Socket[] _senders;
    private readonly Task[] _loops;

    /// <param name="sources">How many addresses they come from. The source site's prefix must be a /16.</param>
    /// <param name="subnet">The third byte of the first of them.</param>
    /// <param name="dscp">A mark in place of the class's.</param>
    public Datagrams(
        NetworkLab lab, FlowKey flow, double rateMbps, int frameBytes = 250, int sources = 64, byte subnet = 1, byte? dscp = null)
    {
        var (from, to) = (lab.Host(flow.Source), lab.Host(flow.Destination));
        _receiver = to.Namespace.OpenSocket(SocketType.Dgram);
        _receiver.ReceiveBufferSize = 1 << 22;
        _receiver.Bind(new IPEndPoint(to.Address, 0));
        _senders = [.. Enumerable.Range(256 * subnet, sources).Select(offset =>
        {
            var sender = from.Namespace.OpenSocket(SocketType.Dgram);
            sender.SetRawSocketOption(0, Transparent, BitConverter.GetBytes(1));
            sender.SetRawSocketOption(0, TypeOfService, BitConverter.GetBytes((dscp ?? flow.Class.Dscp()) << 2));
            sender.Bind(new IPEndPoint(new IPAddress([.. from.Address.GetAddressBytes()[..2], (byte)(offset >> 8), (byte)offset]), 0));
            return sender;
        })];
        _loops = [SendAsync(rateMbps * 1e6 / 8 / frameBytes, new byte[frameBytes - HeaderBytes]), ReceiveAsync()];
    }

    public int Sent => Locked(() => _packets.Count);

    /// <summary>What becomes of the packets that these streams send during an act.</summary>
    public static async Task<Delivery> DuringAsync(IReadOnlyCollection<Datagrams> streams, Func<Task> act)
    {
        var firsts = streams.Select(stream => stream.Sent).ToList();
        await act();
        return Delivery.Sum(await Task.WhenAll(streams.Zip(firsts, (stream, first) => stream.SinceAsync(first))));
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await Task.WhenAll(_loops).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Array.ForEach([_receiver, .. _senders], socket => socket.Dispose());
        _stopping.Dispose();
    }

    private async Task<Delivery> SinceAsync(int first)
    {
        // A stream that has stopped would seem to lose nothing.
        if (Array.Find(_loops, loop => loop.IsCompleted) is { } ended)
        {
            throw new IOException("The stream has stopped.", ended.Exception);
        }

        var (count, started) = (Sent - first, Stopwatch.GetTimestamp());
        while (true)
        {
            var lost = Locked(() => _packets.GetRange(first, count)).FindAll(packet => !packet.HasArrived);
            if (lost is [] || Stopwatch.GetElapsedTime(started) > LongestFlight)
            {
                return new Delivery(count, lost.Count, lost.Max(packet => (long?)packet.SentAt));
            }

            await Task.Delay(50);
        }
    }

    private async Task SendAsync(double perSecond, byte[] payload)
    {
        using var timer = new PeriodicTimer(Tick);
        var (due, last, target) = (0.0, Stopwatch.GetTimestamp(), _receiver.LocalEndPoint!);
        while (await timer.WaitForNextTickAsync(_stopping.Token))
        {
            // A sender that was held up does not make it good in a burst, which would itself congest a link.
            var now = Stopwatch.GetTimestamp();
            (due, last) = (due + (perSecond * Math.Min(Stopwatch.GetElapsedTime(last, now) / Tick, 4) * Tick.TotalSeconds), now);
            for (; due >= 1; due--)
            {
                var number = Locked(() =>
                {
                    _packets.Add((now, false));
                    return _packets.Count - 1;
                });
                BitConverter.TryWriteBytes(payload, number);
                _senders[number % _senders.Length].SendTo(payload, target);
            }
        }
    }

    private async Task ReceiveAsync()
    {
        var payload = new byte[2048];
        while (await _receiver.ReceiveAsync(payload, _stopping.Token) > 0)
        {
            var number = BitConverter.ToInt32(payload);
            Locked(() => _packets[number] = _packets[number] with { HasArrived = true });
        }
    }

    private T Locked<T>(Func<T> use)
    {
        lock (_packets)
        {
            return use();
        }
    }
}
