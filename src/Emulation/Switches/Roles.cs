using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>The role of each of a switch's connections, and the newest generation id that it has seen (OpenFlow 1.3, 6.3.4).</summary>
internal sealed class Roles
{
    private readonly Dictionary<ControlChannel, ControllerRole> _roles = [];
    private ulong _masterGenerationId;

    public IReadOnlyCollection<ControlChannel> Channels => _roles.Keys;

    public ulong? Newest { get; private set; }

    /// <summary>The generation id that the master gave, or null without a master.</summary>
    public ulong? MasterEpoch => _roles.ContainsValue(ControllerRole.Master) ? _masterGenerationId : null;

    /// <summary>Generation ids wrap round, so it is the sign of their distance that counts.</summary>
    public static bool IsOlder(ulong generationId, ulong than) => unchecked((long)(generationId - than)) < 0;

    public ulong? EpochOf(ControlChannel channel) => _roles[channel] == ControllerRole.Master ? _masterGenerationId : null;

    public void Join(ControlChannel channel) => _roles[channel] = ControllerRole.Equal;

    public void Leave(ControlChannel channel) => _roles.Remove(channel);

    public bool MayWrite(ControlChannel channel) => _roles[channel] != ControllerRole.Slave;

    public Message Answer(ControlChannel channel, RoleRequest request)
    {
        if (!Enum.IsDefined(request.Role))
        {
            return new ErrorMessage(ErrorCode.BadRole);
        }

        if (request.Role is ControllerRole.Master or ControllerRole.Slave)
        {
            if (Newest is { } newest && IsOlder(request.GenerationId, newest))
            {
                return new ErrorMessage(ErrorCode.StaleGeneration);
            }

            Newest = request.GenerationId;
            _masterGenerationId = request.Role == ControllerRole.Master ? request.GenerationId : _masterGenerationId;
        }

        if (request.Role == ControllerRole.Master && _roles.FirstOrDefault(pair => pair.Value == ControllerRole.Master).Key is { } master)
        {
            _roles[master] = ControllerRole.Slave;
        }

        if (request.Role != ControllerRole.NoChange)
        {
            _roles[channel] = request.Role;
        }

        return new RoleReply(_roles[channel], Newest ?? ulong.MaxValue);
    }
}
