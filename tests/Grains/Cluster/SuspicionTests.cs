using SwanOrleans.Grains.Cluster;

namespace SwanOrleans.Grains.Tests.Cluster;

public sealed class SuspicionTests
{
    [Theory]
    [InlineData(true, false, 11)]
    [InlineData(true, true, 5)]
    [InlineData(false, false, 41)]
    public void A_silo_is_lost_sooner_if_it_refuses_and_later_if_it_is_new(bool hasAnswered, bool refuses, int pings)
    {
        var suspicion = new Suspicion(TimeSpan.FromSeconds(1));
        if (hasAnswered)
        {
            suspicion.Answered();
        }

        for (var ping = 0; ping < pings; ping++)
        {
            Assert.False(suspicion.IsLost);
            suspicion.Pinged();
            if (refuses)
            {
                suspicion.Refused();
            }
        }

        Assert.True(suspicion.IsLost);
        suspicion.Answered();
        Assert.False(suspicion.IsLost);
    }
}
