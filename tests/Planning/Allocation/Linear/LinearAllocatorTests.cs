using SwanOrleans.Planning.Allocation;
using SwanOrleans.Planning.Allocation.Linear;
using SwanOrleans.Planning.Solving;
using SwanOrleans.Planning.Tests.Sites;
using SwanOrleans.Planning.Tests.Solving;
using static SwanOrleans.Planning.Tests.Allocation.Planned;

namespace SwanOrleans.Planning.Tests.Allocation.Linear;

public sealed class LinearAllocatorTests
{
    private static readonly ClassProblem Congested = RandomCase.Of(3).Problems()[^1];

    public static TheoryData<string> Names => ["exact", "swan", "throughput"];

    [Theory]
    [MemberData(nameof(Names))]
    public void Hurried_before_the_first_solve_it_serves_every_flow_without_a_solver(string name) => RandomCase.ForProblems(12, problem =>
    {
        var allocator = Create(name, () => throw new InvalidOperationException("There is no time for a solver."));

        var rates = allocator.Feasible(problem, new() { Hurry = new(canceled: true) });

        Assert.All(problem.DemandMbps, (demand, flow) =>
            Assert.Equal(demand > 0 && !problem.Slice(rates, flow).IsEmpty, problem.RateOf(rates, flow) > 0));
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void Hurried_midway_it_solves_no_more_and_still_carries_most_of_the_traffic(string name)
    {
        using var hurry = new CancellationTokenSource();
        var reports = new List<double>();
        var progress = new Reporter(done =>
        {
            reports.Add(done);
            hurry.Cancel();
        });

        var rates = Create(name).Feasible(Congested, new() { Hurry = hurry.Token, Progress = progress });

        Assert.Equal(3, reports.Count);
        Assert.True(rates.Sum() > 0.7 * Create(name).Feasible(Congested).Sum());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Progress_rises_from_nothing_to_all(string name)
    {
        var reports = new List<double>();

        Create(name).Allocate(Congested, new() { Progress = new Reporter(reports.Add) });

        Assert.Equal(reports.Order(), reports);
        Assert.Equal((0, 1), (reports[0], reports[^1]));
        Assert.Contains(reports, done => done is > 0 and < 1);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Cancelled_midway_it_gives_no_answer(string name)
    {
        using var cancellation = new CancellationTokenSource();
        var effort = new Effort { Cancellation = cancellation.Token, Progress = new Reporter(_ => cancellation.Cancel()) };

        Assert.Throws<OperationCanceledException>(() => Create(name).Allocate(Congested, effort));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_finishes_on_another_back_end_when_one_ends_abnormally_midway(string name)
    {
        using var program = new LinearProgram(SolverBackend.Glop);
        var backends = new List<SolverBackend>();
        var progress = new Reporter(_ =>
        {
            backends.Add(program.Backend);
            if (backends.Count == 2)
            {
                LinearProgramTests.UpsetGlop(program);
            }
        });

        var rates = Create(name, () => program).Feasible(Congested, new() { Progress = progress });

        Assert.Equal([SolverBackend.Glop, SolverBackend.Glop, SolverBackend.Clp], backends[..3]);
        Assert.Equal(1, rates.Sum() / Create(name).Feasible(Congested).Sum(), 1e-4);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Its_own_answer_as_a_start_is_kept(string name) => RandomCase.ForProblems(18, problem =>
    {
        var first = Create(name).Feasible(problem);

        var second = Create(name).Feasible(problem with { StartMbps = first });

        Assert.All(first, (rate, candidate) => Assert.Equal(rate, second[candidate], 1e-9 * rate));
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void A_start_keeps_its_split_over_equal_paths_but_leaves_a_longer_one(string name)
    {
        var network = new Wiring().Cable("a", "b").Cable("a", "b").Cable("a", "b", 1000, 5).Build();
        var problem = new RandomCase(network, [Flow("a", "b", 1500)]).Problems()[^1];

        Assert.Equal([600, 900, 0], From([400, 600, 0]));
        Assert.Equal(0, From([500, 500, 500])[2]);

        double[] From(double[] start) => [.. Create(name).Feasible(problem with { StartMbps = start }).Select(rate => Math.Round(rate, 6))];
    }

    private static LinearAllocator Create(string name, Func<LinearProgram>? createProgram = null)
    {
        createProgram ??= () => new();
        return name switch
        {
            "exact" => new ExactAllocator { CreateProgram = createProgram },
            "swan" => new SwanAllocator(2, null) { CreateProgram = createProgram },
            _ => new ThroughputAllocator { CreateProgram = createProgram },
        };
    }

    private sealed class Reporter(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
