namespace SwanOrleans.OpenFlow;

/// <summary>Gives requests their transaction ids, and gathers what comes back under each.</summary>
internal sealed class PendingRequests
{
    private readonly Lock _gate = new();
    private readonly Dictionary<uint, Request> _open = [];
    private uint _lastXid;

    public Request Open(Message message)
    {
        lock (_gate)
        {
            // Zero is left to messages that answer nothing.
            _lastXid = Math.Max(1, _lastXid + 1);
            return _open[_lastXid] = new(message with { Xid = _lastXid });
        }
    }

    /// <summary>An answer that nobody waits for any longer is dropped.</summary>
    public void Deliver(Message answer)
    {
        lock (_gate)
        {
            if (_open.TryGetValue(answer.Xid, out var request))
            {
                request.Answers.Add(answer);
                if (answer is not MultipartReply { More: true })
                {
                    _open.Remove(answer.Xid);
                    request.Answered.SetResult();
                }
            }
        }
    }

    /// <summary>After this the requests' answers no longer change.</summary>
    public void Close(IEnumerable<Request> requests)
    {
        lock (_gate)
        {
            foreach (var request in requests)
            {
                _open.Remove(request.Message.Xid);
            }
        }
    }

    internal sealed class Request(Message message)
    {
        public Message Message { get; } = message;

        public List<Message> Answers { get; } = [];

        public TaskCompletionSource Answered { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>A change or a packet is answered only when it fails.</summary>
        public bool IsAlwaysAnswered => Message is not ({ IsOperation: true } or SetConfig or PacketOut);
    }
}
