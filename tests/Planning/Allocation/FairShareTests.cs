using SwanOrleans.Planning.Allocation;

namespace SwanOrleans.Planning.Tests.Allocation;

public sealed class FairShareTests
{
    [Fact]
    public void Shares_at_the_level_use_the_capacity_or_meet_every_demand()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 1000; trial++)
        {
            var claims = Enumerable.Range(0, random.Next(8))
                .Select(_ => (Demand: (double)random.Next(100), Weight: 0.5 + random.Next(4))).ToArray();
            double capacity = random.Next(300);

            var level = FairShare.Level(capacity, claims);

            Assert.Equal(
                Math.Min(capacity, claims.Sum(claim => claim.Demand)),
                claims.Sum(claim => Math.Min(claim.Demand, claim.Weight * level)),
                9);
        }
    }
}
