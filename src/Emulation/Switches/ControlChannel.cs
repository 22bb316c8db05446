using System.Runtime.InteropServices;
using System.Threading.Channels;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>One connection to a controller. Operations that are still waiting when it ends are lost.</summary>
internal sealed class ControlChannel(MessageStream stream, SwitchAgent agent, SwitchFaults faults, TimeProvider time)
{
    private readonly Channel<Message> _requests = Channel.CreateUnbounded<Message>();
    private readonly Channel<Message> _outbox = Channel.CreateUnbounded<Message>();
    private CancellationToken _hungUp;

    /// <summary>True from the instant that the switch hangs up, while the loops may take a moment to hear of it.</summary>
    public bool IsHungUp => _hungUp.IsCancellationRequested;

    public void Send(Message message) => _outbox.Writer.TryWrite(message);

    /// <exception cref="IOException">The connection was lost, or dropped as a fault.</exception>
    public async Task RunAsync(CancellationToken cancellationToken)
    {
        await stream.WriteAsync(new Hello(), cancellationToken);
        if (await stream.ReadAsync(cancellationToken) is not Hello { OffersOpenFlow13: true })
        {
            await stream.WriteAsync(new ErrorMessage(ErrorCode.IncompatibleVersion, [.. "OpenFlow 1.3 only"u8]), cancellationToken);
            return;
        }

        _hungUp = cancellationToken;
        agent.Join(this);
        try
        {
            using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
            Task[] loops = [ServeAsync(ending.Token), WriteAsync(ending.Token), ReadAsync(ending.Token)];
            await Task.WhenAny(loops);
            await ending.CancelAsync();
            await Task.WhenAll(loops);
        }
        finally
        {
            agent.Leave(this);
        }
    }

    private async Task ReadAsync(CancellationToken cancellationToken)
    {
        while (await stream.ReadAsync(cancellationToken) is { } message)
        {
            if (faults.IsDeaf)
            {
                continue;
            }

            if (message is EchoRequest echo)
            {
                Send(new EchoReply(echo.Data) { Xid = echo.Xid });
            }
            else
            {
                _requests.Writer.TryWrite(message);
            }
        }
    }

    private async Task WriteAsync(CancellationToken cancellationToken)
    {
        await foreach (var message in _outbox.Reader.ReadAllAsync(cancellationToken))
        {
            await stream.WriteAsync(message, cancellationToken);
        }
    }

    private async Task ServeAsync(CancellationToken cancellationToken)
    {
        var held = new List<Message>();
        await foreach (var request in _requests.Reader.ReadAllAsync(cancellationToken))
        {
            if (request.IsOperation)
            {
                held.Add(request);
                if (faults.Reorders)
                {
                    continue;
                }
            }

            faults.Shuffle(CollectionsMarshal.AsSpan(held));
            foreach (var operation in held)
            {
                await ApplyAsync(operation, cancellationToken);
            }

            held.Clear();
            if (!request.IsOperation)
            {
                agent.Serve(this, request);
            }
        }
    }

    private async Task ApplyAsync(Message operation, CancellationToken cancellationToken)
    {
        await faults.PassAsync(cancellationToken);
        await Task.Delay(faults.OperationTime, time, cancellationToken);
        var leftBeforeDrop = faults.TakeOperationBeforeDrop();
        if (leftBeforeDrop != 0)
        {
            agent.Serve(this, operation);
        }

        if (leftBeforeDrop is 0 or 1)
        {
            throw new IOException("The switch dropped the connection, as it was told to.");
        }
    }
}
