using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>The role of each of a switch's connections, and the newest generation id that it has seen (OpenFlow 1.3, 6.3.4).</summary>
internal sealed class Roles
{
    private readonly Dictionary<ControlChannel, ControllerRole> _roles = [];
    private ulong? _generationId;

    public IReadOnlyCollection<ControlChannel> Channels => _roles.Keys;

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
            // Generation ids wrap round, so it is the sign of their distance that counts.
            if (_generationId is { } newest && unchecked((long)(request.GenerationId - newest)) < 0)
            {
                return new ErrorMessage(ErrorCode.StaleGeneration);
            }

            _generationId = request.GenerationId;
        }

        if (request.Role == ControllerRole.Master && _roles.FirstOrDefault(pair => pair.Value == ControllerRole.Master).Key is { } master)
        {
            _roles[master] = ControllerRole.Slave;
        }

        if (request.Role != ControllerRole.NoChange)
        {
            _roles[channel] = request.Role;
        }

        return new RoleReply(_roles[channel], _generationId ?? ulong.MaxValue);
    }
}
