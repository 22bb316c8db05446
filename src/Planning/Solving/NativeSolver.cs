using System.Runtime.InteropServices;
using Google.OrTools.LinearSolver;

namespace SwanOrleans.Planning.Solving;

/// <summary>
/// One OR-Tools back end and its copy of a model. The .NET binding cannot load a model in one call, so each solve sends only
/// what has changed since the last.
/// </summary>
internal sealed class NativeSolver : IDisposable
{
    private readonly ProgramModel _model;
    private readonly Solver _solver;
    private readonly List<Variable> _variables = [];
    private readonly List<Constraint> _rows = [];
    private readonly ProgramModel _sent = new();
    private int _sentCoefficients;
    private bool _hasBasis;

    public NativeSolver(SolverBackend backend, ProgramModel model)
    {
        Backend = backend;
        _model = model;
        var name = backend == SolverBackend.Highs && !model.HasIntegers ? "HIGHS_LP" : backend.ToString().ToUpperInvariant();
        _solver = Create(name) ?? throw new SolverException($"This build of OR-Tools has no {backend}.");
        _solver.SuppressOutput();
        if (backend == SolverBackend.Highs)
        {
            // HiGHS prints a banner to standard output even when its log is off.
            _solver.SetSolverSpecificParametersAsString("output_flag=false");
        }

        if (backend == SolverBackend.Scip && model.MostNodes is { } nodes)
        {
            // Cuts and strong branching are held short too, or a few nodes could take any time.
            _solver.SetSolverSpecificParametersAsString(
                $"limits/totalnodes = {nodes}\nseparating/maxroundsroot = 3\nseparating/maxrounds = 0\npresolving/maxrestarts = 0\n"
                + "branching/pscost/priority = 100000");
        }
    }

    public SolverBackend Backend { get; }

    /// <returns>Null when the back end reached no answer; <paramref name="status"/> then says how it ended.</returns>
    public SolveOutcome? Solve(CancellationToken cancellationToken, out string status)
    {
        SendVariables();
        SendRows();
        using var parameters = new MPSolverParameters();
        if (_model.Tolerance is { } tolerance)
        {
            // SCIP tightens its tolerance a thousandfold when in trouble, and its LP solver complains on standard output below 1e-10.
            var usable = Backend == SolverBackend.Scip ? Math.Max(tolerance, 1e-7) : tolerance;
            parameters.SetDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, usable);
        }

        if (_hasBasis && Backend is (SolverBackend.Clp or SolverBackend.Glop))
        {
            // Presolve would throw the last basis away.
            parameters.SetIntegerParam(MPSolverParameters.IntegerParam.PRESOLVE, (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF);
        }

        if (_model.PrefersPrimal && Backend == SolverBackend.Clp)
        {
            parameters.SetIntegerParam(MPSolverParameters.IntegerParam.LP_ALGORITHM, (int)MPSolverParameters.LpAlgorithmValues.PRIMAL);
        }

        Solver.ResultStatus result;
        using (cancellationToken.Register(() => _solver.InterruptSolve()))
        {
            result = _solver.Solve(parameters);
        }

        cancellationToken.ThrowIfCancellationRequested();
        _hasBasis = result == Solver.ResultStatus.OPTIMAL;
        status = result.ToString();
        return result switch
        {
            Solver.ResultStatus.OPTIMAL => SolveOutcome.Optimal,
            Solver.ResultStatus.INFEASIBLE => SolveOutcome.Infeasible,
            Solver.ResultStatus.FEASIBLE when _model.MostNodes is not null => SolveOutcome.Unproved,
            Solver.ResultStatus.NOT_SOLVED when _model.MostNodes is not null => SolveOutcome.Undecided,
            _ => null,
        };
    }

    public ProgramSolution ReadSolution()
    {
        double[] values = [.. _variables.Select(variable => variable.SolutionValue())];
        var objective = _solver.Objective().Value();

        // For HiGHS, OR-Tools 9.15 hands back the rows' activities in place of their duals.
        return _model.HasIntegers || Backend == SolverBackend.Highs
            ? new(objective, values, null, null)
            : new(objective, values, [.. _rows.Select(row => row.DualValue())], [.. _variables.Select(column => column.ReducedCost())]);
    }

    public void Dispose() => _solver.Dispose();

    private static Solver? Create(string name)
    {
        try
        {
            return Solver.CreateSolver(name);
        }
        catch (TypeInitializationException failure) when (failure.GetBaseException() is DllNotFoundException or BadImageFormatException)
        {
            throw new SolverException(
                $"This needs OR-Tools, whose native library for {RuntimeInformation.RuntimeIdentifier} is missing or cannot be loaded. "
                + "A build has it only for the platform that it was made on; build or pack swan on this one.");
        }
    }

    private void SendVariables()
    {
        var objective = _solver.Objective();
        objective.SetOptimizationDirection(_model.Maximize);
        for (var i = 0; i < _model.Variables.Count; i++)
        {
            var wanted = _model.Variables[i];
            if (i == _variables.Count)
            {
                _variables.Add(_solver.MakeVar(wanted.Lower, wanted.Upper, wanted.IsInteger, ""));
                _sent.Variables.Add(wanted with { Objective = 0 });
            }

            var sent = _sent.Variables[i];
            if (wanted.Lower != sent.Lower || wanted.Upper != sent.Upper)
            {
                _variables[i].SetBounds(wanted.Lower, wanted.Upper);
            }

            if (wanted.Objective != sent.Objective)
            {
                objective.SetCoefficient(_variables[i], wanted.Objective);
            }

            _sent.Variables[i] = wanted;
        }
    }

    private void SendRows()
    {
        for (var i = 0; i < _model.Rows.Count; i++)
        {
            var wanted = _model.Rows[i];
            if (i == _rows.Count)
            {
                _rows.Add(_solver.MakeConstraint(wanted.Lower, wanted.Upper, ""));
                _sent.Rows.Add(wanted);
            }
            else if (wanted != _sent.Rows[i])
            {
                _rows[i].SetBounds(wanted.Lower, wanted.Upper);
                _sent.Rows[i] = wanted;
            }
        }

        for (; _sentCoefficients < _model.Coefficients.Count; _sentCoefficients++)
        {
            var (row, variable, value) = _model.Coefficients[_sentCoefficients];
            _rows[row].SetCoefficient(_variables[variable], value);
        }
    }
}
