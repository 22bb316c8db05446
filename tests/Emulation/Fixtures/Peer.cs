using System.Net.Sockets;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation.Tests;

/// <summary>The controller's end of one connection, message by message.</summary>
internal sealed class Peer(Socket socket) : IDisposable
{
    private readonly MessageStream _stream = new(new NetworkStream(socket, ownsSocket: true));

    public async Task SendAsync(params Message[] messages) => await _stream.WriteAsync(messages, TestContext.Current.CancellationToken);

    public async Task<Message> ReadAsync() =>
        await _stream.ReadAsync(TestContext.Current.CancellationToken) ?? throw new IOException("The switch hung up.");

    /// <summary>Sends the messages and a barrier, and gives all that arrives before the barrier's reply.</summary>
    public async Task<List<Message>> AskAsync(params Message[] messages)
    {
        await SendAsync([.. messages, new BarrierRequest()]);
        var replies = new List<Message>();
        for (var reply = await ReadAsync(); reply is not BarrierReply; reply = await ReadAsync())
        {
            replies.Add(reply);
        }

        return replies;
    }

    public async Task ApplyAsync(params Message[] operations) => Assert.Empty(await AskAsync(operations));

    public async Task<ErrorCode> RefusalAsync(Message request) =>
        Assert.IsType<ErrorMessage>(Assert.Single(await AskAsync(request))).Code;

    public async Task<List<T>> ListAsync<T>(Message request) =>
        [.. (await AskAsync(request)).Cast<MultipartReply<T>>().SelectMany(part => part.Items)];

    public Task<List<FlowStats>> RulesAsync() => ListAsync<FlowStats>(new FlowStatsRequest());

    public void Dispose() => _stream.Dispose();
}
