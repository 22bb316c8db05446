using SwanOrleans.Model;

namespace SwanOrleans.Planning.Allocation;

/// <summary>Shares capacity among the flows of one class. Classes, scratch and unsplittable flows are its caller's business.</summary>
internal interface IAllocator
{
    ClassSolution Allocate(ClassProblem problem, Effort effort);
}

/// <param name="Rates">A rate in Mbps for each candidate. It may overshoot a demand or a capacity by a solver's tolerance.</param>
/// <param name="Prices">One for each link, from an allocator that can start from them next time.</param>
internal sealed record ClassSolution(double[] Rates, LinkPrice[]? Prices = null);

/// <summary>What an allocator may spend. Only <see cref="Hurry"/> can change its answer.</summary>
internal sealed record Effort
{
    public int Threads { get; init; } = 1;

    /// <summary>Told the fraction of the work that is done.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Asks for the best feasible answer so far.</summary>
    public CancellationToken Hurry { get; init; }

    /// <summary>Asks for no answer at all.</summary>
    public CancellationToken Cancellation { get; init; }
}
