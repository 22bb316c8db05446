namespace SwanOrleans.Planning.Allocation;

/// <summary>Shares capacity among the flows of one class. Classes, scratch and unsplittable flows are its caller's business.</summary>
internal interface IAllocator
{
    /// <returns>A rate in Mbps for each candidate. It may overshoot a demand or a capacity by a solver's tolerance.</returns>
    double[] Allocate(ClassProblem problem, CancellationToken cancellationToken);
}
