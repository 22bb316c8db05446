namespace SwanOrleans.OpenFlow;

/// <summary>Messages to and from the bytes of OpenFlow 1.3.</summary>
public static class MessageCodec
{
    internal const int HeaderBytes = 8;
    internal const ushort VersionBitmapElement = 1;
    internal const ushort MoreFlag = 1;

    /// <exception cref="ArgumentException">The message is longer than 65,535 bytes.</exception>
    public static byte[] Encode(Message message)
    {
        var writer = new WireWriter();
        MessageEncoder.Write(writer, message);
        return writer.Written.ToArray();
    }

    /// <summary>Decodes exactly one message.</summary>
    /// <exception cref="MalformedMessageException">The bytes are anything else.</exception>
    public static Message Decode(ReadOnlySpan<byte> bytes) => new MessageDecoder().Read(bytes);
}
