using Google.Protobuf;

namespace SwanOrleans.Cli.Tests.Telemetry;

/// <summary>A protocol buffer, read by the numbers of its fields.</summary>
internal sealed class Proto(ByteString bytes)
{
    public string Text => bytes.ToStringUtf8();

    public string Hex => Convert.ToHexStringLower(bytes.Span);

    /// <summary>The first such field, or an empty one.</summary>
    public Proto this[int field] => All(field).FirstOrDefault() ?? new(ByteString.Empty);

    public IEnumerable<Proto> All(int field) => Values(field).OfType<ByteString>().Select(inner => new Proto(inner));

    public long Number(int field) => Values(field).OfType<long>().FirstOrDefault();

    private IEnumerable<object> Values(int field)
    {
        using var input = bytes.CreateCodedInput();
        for (uint tag; (tag = input.ReadTag()) != 0;)
        {
            object value = WireFormat.GetTagWireType(tag) switch
            {
                WireFormat.WireType.Varint => input.ReadInt64(),
                WireFormat.WireType.Fixed64 => input.ReadSFixed64(),
                WireFormat.WireType.Fixed32 => (long)input.ReadFixed32(),
                _ => input.ReadBytes(),
            };
            if (WireFormat.GetTagFieldNumber(tag) == field)
            {
                yield return value;
            }
        }
    }
}
