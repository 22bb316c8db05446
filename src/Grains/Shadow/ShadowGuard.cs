using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Shadow;

/// <summary>A shadow shares the intent and the tokens with live silos on its storage, which would carry out what it was told.</summary>
/// <param name="isBesideLive">Null where there can be none: this silo is itself live, or runs alone.</param>
public sealed class ShadowGuard(Func<Task<bool>>? isBesideLive = null)
{
    /// <exception cref="RefusedException">A live cluster would act on it.</exception>
    public async Task EnsureChangeIsHarmlessAsync()
    {
        if (isBesideLive is not null && await isBesideLive())
        {
            throw new RefusedException(
                Refusal.Invalid,
                "This shadow shares its storage with a live cluster, which would carry the change out. "
                + "Send it to a live silo, or give the shadow its own --cluster.");
        }
    }
}
