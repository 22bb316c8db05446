namespace SwanOrleans.Planning.Allocation.Linear;

/// <summary>
/// The most traffic; of the ways to carry it, those that favour heavier flows; and of those, the one of lowest latency. It may give a
/// flow nothing.
/// </summary>
internal sealed class ThroughputAllocator : LinearAllocator
{
    protected override IEnumerable<Step> Solve(ClassProblem problem, FlowProgram program, CancellationToken cancellationToken)
    {
        program.Linear.NeedsDuals = true;
        program.SetWorth((_, _) => 1);
        yield return new(program.Solve(cancellationToken), 0.5);

        var heaviest = problem.Weight.Max();
        if (problem.Weight.Min() < heaviest)
        {
            program.KeepOptimal();
            program.SetWorth((flow, _) => problem.Weight[flow] / heaviest);
            yield return new(program.Solve(cancellationToken), 0.75);
        }

        program.KeepOptimal();
        program.Linear.NeedsDuals = false;
        program.SetWorth((_, length) => -length);
        var rates = program.Solve(cancellationToken);
        yield return new(problem.StartMbps is null ? rates : program.Shorten(rates, cancellationToken), 1);
    }
}
