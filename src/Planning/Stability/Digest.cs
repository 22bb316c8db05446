using System.Numerics;
using System.Runtime.InteropServices;

namespace SwanOrleans.Planning.Stability;

/// <summary>A 64-bit hash that, unlike <see cref="HashCode"/>, is the same in every process. It notices accidents, not forgery.</summary>
internal struct Digest
{
    private const ulong Odd = 0x9E3779B97F4A7C15;

    private ulong _state;

    public void Add(long value) => _state = (BitOperations.RotateLeft((_state ^ (ulong)value) * Odd, 29) + 1) * Odd;

    public void Add(double value) => Add(BitConverter.DoubleToInt64Bits(value));

    public void Add(ReadOnlySpan<char> text)
    {
        foreach (var word in MemoryMarshal.Cast<char, long>(text))
        {
            Add(word);
        }

        long rest = text.Length;
        foreach (var letter in text[(text.Length & ~3)..])
        {
            rest = (rest << 16) | letter;
        }

        Add(rest);
    }

    public override readonly string ToString() => $"{_state:x16}";
}
