using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>Takes a switch's answers apart, and puts into words one that is not what was asked for.</summary>
internal static class Answers
{
    public static void RequireBarrier(this NetworkSwitch device, ImmutableArray<Message> answer)
    {
        if (answer is not [BarrierReply])
        {
            throw device.Refused("confirm a barrier", answer[^1]);
        }
    }

    public static List<T> Items<T>(this NetworkSwitch device, ImmutableArray<Message> parts, string purpose) =>
        [.. parts.SelectMany(part => part is MultipartReply<T> reply ? reply.Items : throw device.Refused(purpose, part))];

    public static SwitchRefusedException Refused(this NetworkSwitch device, string purpose, Message answer) =>
        new(answer is ErrorMessage error
            ? $"{device.Name} did not {purpose}: {error.Code}."
            : $"{device.Name} did not {purpose}: it answered with an unexpected {answer.GetType().Name}.");
}
