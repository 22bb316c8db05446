using SwanOrleans.Contracts;
using SwanOrleans.Grains.Fencing;

namespace SwanOrleans.Grains.Brokers;

/// <summary>Safety rule 5 for a broker, which forgets the last command when it restarts.</summary>
internal sealed class CommandGate(SiloFence fence)
{
    /// <summary>Null until a controller has asked for a report.</summary>
    public CommandStamp? Last { get; set; }

    public void AdmitReport(CommandStamp stamp)
    {
        fence.EnsureMember();
        Last = stamp.Epoch >= fence.Epoch
            ? Last.GetValueOrDefault().Admit(stamp)
            : throw new RefusedException(Refusal.Stale, $"A command of epoch {stamp.Epoch} came after one of epoch {fence.Epoch}.");
        fence.HearOf(stamp.Epoch);
    }

    /// <summary>An allocation that was meant for an earlier activation may have been overtaken there.</summary>
    public void AdmitAllocation(CommandStamp stamp)
    {
        if (Last is null)
        {
            throw new RefusedException(Refusal.Stale, "The broker has restarted since it last reported.");
        }

        AdmitReport(stamp);
    }
}
