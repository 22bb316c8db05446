using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Tests.Solving;

public sealed class LinearProgramTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static TheoryData<string> Backends => ["Clp", "Glop", "Highs"];

    [Theory]
    [InlineData("Clp")]
    [InlineData("Glop")]
    public void The_simplex_back_ends_give_values_duals_and_reduced_costs(string backend)
    {
        using var program = Knapsack(Enum.Parse<SolverBackend>(backend));

        Assert.Equal(SolveOutcome.Optimal, program.Solve(Token));

        Assert.Equal(13.5, program.ObjectiveValue, 1e-7);
        Assert.Equal(2, program.Value(0), 1e-7);
        Assert.Equal(3.5, program.Value(1), 1e-7);
        Assert.Equal(0.5, program.Dual(0), 1e-7);
        Assert.Equal(4.5, program.ReducedCost(0), 1e-7);
    }

    [Theory]
    [MemberData(nameof(Backends))]
    public void A_program_can_be_changed_and_solved_again(string backend)
    {
        using var program = Knapsack(Enum.Parse<SolverBackend>(backend));
        program.Solve(Token);

        program.SetVariableBounds(0, 10, 11);
        Assert.Equal(SolveOutcome.Infeasible, program.Solve(Token));
        Assert.Throws<InvalidOperationException>(() => program.Value(0));

        program.SetRowBounds(0, 0, 20);
        program.SetObjective(0, 0);
        Assert.Equal(SolveOutcome.Optimal, program.Solve(Token));
        Assert.Equal(5, program.ObjectiveValue, 1e-7);

        program.SetCoefficient(0, program.AddVariable(objective: 3), 1);
        program.SetCoefficient(program.AddRow(1, 2), 1, 1);
        Assert.Equal(SolveOutcome.Optimal, program.Solve(Token));
        Assert.Equal(25, program.ObjectiveValue, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Backends))]
    public void Integer_variables_get_whole_values(string backend)
    {
        using var program = Knapsack(Enum.Parse<SolverBackend>(backend), integer: true);

        program.Solve(Token);

        Assert.Equal(13, program.ObjectiveValue, 1e-7);
    }

    [Fact]
    public void Duals_from_HiGHS_are_refused_rather_than_wrong()
    {
        using var program = Knapsack(SolverBackend.Highs);
        program.Solve(Token);

        Assert.Throws<SolverException>(() => program.Dual(0));
    }

    [Fact]
    public void Another_back_end_takes_over_from_one_that_ends_abnormally()
    {
        using var program = Knapsack(SolverBackend.Glop);
        program.Solve(Token);
        Assert.Equal(SolverBackend.Glop, program.Backend);

        UpsetGlop(program);

        Assert.Equal(SolveOutcome.Optimal, program.Solve(Token));
        Assert.Equal(SolverBackend.Clp, program.Backend);
        Assert.Equal(13.5, program.ObjectiveValue, 1e-7);
    }

    [Fact]
    public void When_no_back_end_has_an_answer_the_error_says_how_each_ended()
    {
        using var program = Knapsack(SolverBackend.Clp);
        program.NeedsDuals = true;
        program.SetCoefficient(0, 0, double.NaN);

        Assert.Matches("Clp ended as .+, Glop ended as [A-Z_]+\\.$", Assert.Throws<SolverException>(() => program.Solve(Token)).Message);
    }

    [Fact]
    public void A_program_of_empty_rows_is_solved()
    {
        using var program = new LinearProgram();
        program.AddRow(0, 1);

        Assert.Equal(SolveOutcome.Optimal, program.Solve(Token));
    }

    [Fact]
    public void A_cancelled_solve_throws()
    {
        using var program = Knapsack(SolverBackend.Clp);

        Assert.Throws<OperationCanceledException>(() => program.Solve(new CancellationToken(canceled: true)));
    }

    /// <summary>Adds an idle variable with a bound that GLOP refuses and CLP reads as infinite.</summary>
    internal static void UpsetGlop(LinearProgram program) => program.AddVariable(0, 1e40);

    private static LinearProgram Knapsack(SolverBackend backend, bool integer = false)
    {
        var program = new LinearProgram(backend) { Maximize = true };
        var row = program.AddRow(double.NegativeInfinity, 9);
        program.SetCoefficient(row, program.AddVariable(0, 2, 5, integer), 1);
        program.SetCoefficient(row, program.AddVariable(objective: 1, integer: integer), 2);
        return program;
    }
}
