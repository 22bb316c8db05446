using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>The OpenFlow agent of one switch: it answers the requests of all its connections, one at a time.</summary>
internal sealed class SwitchAgent(Datapath datapath, DataPlane plane, SwitchFaults faults)
{
    private const uint FlowAndPortStats = 0b101;
    private const byte MultipartRequestType = 18;
    private const int ErrorDataBytes = 64;

    private readonly Roles _roles = new();
    private List<PortDescription> _announced = SwitchReports.Describe(datapath);

    private static ErrorCode RuleRefused { get; } = new(5, 0);

    private static ErrorCode GroupRefused { get; } = new(6, 14);

    private static ErrorCode MeterRefused { get; } = new(12, 0);

    public TableWriter Writer { get; } = new(datapath, plane, faults);

    public Dictionary<Type, long> Received { get; } = [];

    public int Connections => _roles.Channels.Count;

    public ulong? MasterEpoch => _roles.MasterEpoch;

    public void Join(ControlChannel channel)
    {
        using var moment = plane.Enter();
        _roles.Join(channel);
    }

    public void Leave(ControlChannel channel)
    {
        using var moment = plane.Enter();
        _roles.Leave(channel);
    }

    /// <summary>Answers are queued under the lock, so that none is overtaken by the news of a later change.</summary>
    public void Serve(ControlChannel channel, Message request)
    {
        using var moment = plane.Enter();
        Received[request.GetType()] = Received.GetValueOrDefault(request.GetType()) + 1;
        foreach (var answer in channel.IsHungUp ? [] : Answer(channel, request))
        {
            channel.Send(answer is ErrorMessage error
                ? error with { Xid = request.Xid, Data = [.. MessageCodec.Encode(request).Take(ErrorDataBytes)] }
                : answer with { Xid = request.Xid });
        }
    }

    /// <summary>Tells every controller, slaves too, of the ports that have changed.</summary>
    public void AnnouncePorts()
    {
        var ports = SwitchReports.Describe(datapath);
        foreach (var status in SwitchReports.Changes(_announced, ports))
        {
            foreach (var channel in _roles.Channels)
            {
                channel.Send(status);
            }
        }

        _announced = ports;
    }

    private IEnumerable<Message> Answer(ControlChannel channel, Message request) => request switch
    {
        { IsOperation: true } => Write(channel, request) is { } error ? [new ErrorMessage(error)] : [],
        BarrierRequest => [new BarrierReply()],
        FeaturesRequest => [new FeaturesReply(datapath.Description.DatapathId, Datapath.TableCount, FlowAndPortStats)],
        RoleRequest role => [_roles.Answer(channel, role)],
        Hello or SetConfig or EchoReply or ErrorMessage => [],

        // Traffic is a fluid here, so a single frame goes nowhere.
        PacketOut => _roles.MayWrite(channel) ? [] : [new ErrorMessage(ErrorCode.IsSlave)],
        GroupStatsRequest or OpaqueMessage { Type: MultipartRequestType } => [new ErrorMessage(ErrorCode.BadMultipart)],
        _ => SwitchReports.Answer(request, datapath, plane.Now) ?? [new ErrorMessage(ErrorCode.BadType)],
    };

    private ErrorCode? Write(ControlChannel channel, Message operation) =>
        !_roles.MayWrite(channel) ? ErrorCode.IsSlave
        : faults.TakeRefusal() ? operation switch { FlowMod => RuleRefused, GroupMod => GroupRefused, _ => MeterRefused }
        : Apply(channel, operation);

    private ErrorCode? Apply(ControlChannel channel, Message operation)
    {
        var before = Writer.Operations;
        var error = Writer.Apply(operation);
        if (Writer.Operations != before)
        {
            plane.Writers.Judge(datapath, _roles.EpochOf(channel), _roles.Newest);
        }

        return error;
    }
}
