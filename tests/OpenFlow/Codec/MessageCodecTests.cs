namespace SwanOrleans.OpenFlow.Tests;

public sealed class MessageCodecTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Messages_come_out_of_a_stream_as_they_went_in()
    {
        var source = new RandomMessages(seed: 1);
        List<Message> messages = [.. Enumerable.Range(0, 5000).Select(_ => source.Next()), new EchoRequest([.. new byte[65_527]])];
        var bytes = new MemoryStream();
        using var stream = new MessageStream(bytes);
        await stream.WriteAsync(messages, Token);

        bytes.Position = 0;
        foreach (var message in messages)
        {
            Assert.Equal(message, await stream.ReadAsync(Token));
        }

        Assert.Null(await stream.ReadAsync(Token));
    }

    [Fact]
    public void A_rule_is_decoded_once_for_as_long_as_it_is_listed_unchanged()
    {
        var (decoder, first) = (new MessageDecoder(), new RandomMessages(seed: 2).Stats());
        var rule = first.Entry;
        FlowEntry[] twins =
        [
            rule with { TableId = (byte)~rule.TableId },
            rule with { Priority = (ushort)~rule.Priority },
            rule with { Cookie = ~rule.Cookie },
            rule with { IdleTimeoutSeconds = (ushort)~rule.IdleTimeoutSeconds },
            rule with { HardTimeoutSeconds = (ushort)~rule.HardTimeoutSeconds },
            rule with { Instructions = [.. rule.Instructions, new GotoTable(1)] },
        ];

        var decoded = List(first)[0].Entry;
        Assert.Same(decoded, List(first with { Bytes = ~first.Bytes })[0].Entry);
        Assert.Empty(List());
        Assert.NotSame(decoded, List(first)[0].Entry);
        Assert.All(twins, twin => Assert.Equal([rule, twin], List(first, first with { Entry = twin }).Select(stats => stats.Entry)));

        ValueList<FlowStats> List(params ValueList<FlowStats> rules) =>
            ((FlowStatsReply)decoder.Read(MessageCodec.Encode(new FlowStatsReply(rules)))).Items;
    }

    [Fact]
    public void Damaged_bytes_are_refused_as_malformed_or_decode_to_something_that_encodes()
    {
        var (source, random, refused) = (new RandomMessages(seed: 2), new Random(2), 0);
        const int Trials = 20_000;
        for (var trial = 0; trial < Trials; trial++)
        {
            var bytes = MessageCodec.Encode(source.Next());
            bytes = random.Next(4) == 0 ? bytes[..random.Next(8, bytes.Length + 1)] : bytes;
            for (var damage = random.Next(4); damage > 0; damage--)
            {
                bytes[random.Next(1, bytes.Length)] = (byte)random.Next(random.Next(2) == 0 ? 32 : 256);
            }

            // A right outer length lets the damage reach the inner structures.
            (bytes[2], bytes[3]) = ((byte)(bytes.Length >> 8), (byte)bytes.Length);
            Message decoded;
            try
            {
                decoded = MessageCodec.Decode(bytes);
            }
            catch (MalformedMessageException)
            {
                refused++;
                continue;
            }

            Assert.Equal(decoded, MessageCodec.Decode(MessageCodec.Encode(decoded)));
        }

        Assert.InRange(refused, Trials / 10, Trials * 9 / 10);
    }

    [Theory]
    [InlineData("041400")]
    [InlineData("0402000a0000000001")]
    [InlineData("0414000000000000")]
    public async Task A_frame_that_is_cut_off_or_shorter_than_its_header_is_malformed(string hex)
    {
        using var stream = new MessageStream(new MemoryStream(Convert.FromHexString(hex)));
        await Assert.ThrowsAsync<MalformedMessageException>(async () => await stream.ReadAsync(Token));
    }

    [Fact]
    public async Task A_batch_with_a_message_too_long_to_frame_sends_nothing()
    {
        var bytes = new MemoryStream();
        using var stream = new MessageStream(bytes);
        await Assert.ThrowsAsync<ArgumentException>(
            async () => await stream.WriteAsync([new BarrierRequest(), new EchoRequest([.. new byte[65_528]])], Token));
        Assert.Equal(0, bytes.Length);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3000)]
    public void A_reply_is_split_into_parts_that_fit_and_only_the_last_says_no_more(int rules)
    {
        var source = new RandomMessages(seed: 3);
        var whole = new FlowStatsReply([.. Enumerable.Range(0, rules).Select(_ => source.Stats())]) { Xid = 7 };

        var parts = ReplyParts.Split(whole).Select(part => (FlowStatsReply)MessageCodec.Decode(MessageCodec.Encode(part))).ToList();

        Assert.Equal<FlowStats>(whole.Items, parts.SelectMany(part => part.Items));
        Assert.All(parts, (part, i) => Assert.Equal((7u, i < parts.Count - 1), (part.Xid, part.More)));
    }
}
