using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Rounds;

namespace SwanOrleans.Grains.Tests.Controller.Rounds;

public sealed class RoundFailedExceptionTests
{
    [Theory]
    [InlineData(0, "The tables have no room for the rest of the update.")]
    [InlineData(2, "Switch s1: Gone. Switch s2: Gone.")]
    [InlineData(200, "Switch s1: Gone. Switch s2: Gone. Switch s3: Gone. Switch s4: Gone. Switch s5: Gone. In all, 200 switches failed.")]
    public void A_failed_update_names_a_few_switches_and_counts_the_rest(int failed, string expected)
    {
        var failures = Enumerable.Range(1, failed).ToDictionary(number => $"s{number}", _ => new SwitchAck(new(), "Gone."));

        Assert.Equal(expected, RoundFailedException.OfUpdate(failures).Message);
    }
}
