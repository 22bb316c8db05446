using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Bursts;

/// <summary>
/// The links' side of DUCE's program (8). The sum of a link's largest bursts is, by duality, the least of places * threshold + what each
/// burst has above that threshold. The paper's (7) and (8) give the threshold to the flow, and mix rates with shares; here it belongs to
/// the link. Every row says that its terms, with its constant, come to at most 0.
/// </summary>
internal sealed class LoadRows
{
    // Keeps the routing that set a limit within it, whatever the order in which its load is added up.
    private const double Slack = 1 + 1e-9;

    private readonly LinearProgram _program;
    private readonly BurstProblem _problem;
    private readonly WorstSets _sets;
    private readonly double _scale;
    private readonly (int Normal, int Worst, int? Room)[] _rows;
    private readonly Dictionary<(int Link, int Flow), int> _contested = [];

    /// <param name="scale">The load that is 1 in the program, so that its tolerances are relative.</param>
    /// <param name="rooms">For each link whose room needs a row, the part of it that may be taken.</param>
    public LoadRows(LinearProgram program, BurstProblem problem, LoadGoal goal, WorstSets sets, double?[] rooms, double scale)
    {
        (_program, _problem, _sets, _scale, _rows) = (program, problem, sets, scale, new (int, int, int?)[problem.LinkCount]);
        var peak = program.AddVariable(objective: 1);
        foreach (var link in problem.Links)
        {
            var (normalRow, worstRow) = (AddRow(problem.HigherMbps[link] * Unit(link)), AddRow(0));
            _rows[link] = (normalRow, worstRow, rooms[link] is { } room ? AddRow(-room) : null);
            var normal = program.AddVariable(upper: goal.NormalLimit * Slack / scale);
            program.SetCoefficient(normalRow, normal, -1);
            program.SetCoefficient(worstRow, normal, 1);
            AddContest(link, worstRow);
            if (goal.Preferences is { } preferences)
            {
                AddBands(link, worstRow, preferences);
            }
            else
            {
                program.SetCoefficient(worstRow, peak, -1);
            }
        }
    }

    /// <summary>For each of these rows, which are the program's first.</summary>
    public List<double> Constants { get; } = [];

    /// <summary>Adds, for each row, what a commodity puts in it by a choice, times <paramref name="sign"/>.</summary>
    public void AddTerms(Commodity commodity, int choice, int sign, List<(int Row, double Value)> terms)
    {
        foreach (var (link, share) in commodity.Choices[choice].Hops)
        {
            var (normal, worst, room) = _rows[link];
            if (commodity.NormalMbps > 0)
            {
                terms.Add((normal, sign * share * commodity.NormalMbps * Unit(link)));
            }

            if (commodity.InflatedMbps > 0 && room is not null)
            {
                terms.Add((room.Value, sign * share * commodity.InflatedMbps / _problem.RoomMbps[link]));
            }

            if (commodity.BurstMbps > 0
                && (_sets.IsSure(link, commodity.Flow) || _contested.TryGetValue((link, commodity.Flow), out worst)))
            {
                terms.Add((worst, sign * share * commodity.BurstMbps * Unit(link)));
            }
        }
    }

    private double Unit(int link) => 1 / (_problem.CapacityMbps[link] * _scale);

    private int AddRow(double constant)
    {
        Constants.Add(constant);
        return _program.AddRow(double.NegativeInfinity, 0);
    }

    private void AddContest(int link, int worstRow)
    {
        if (_sets.Contested[link].Count == 0)
        {
            return;
        }

        var threshold = _program.AddVariable();
        _program.SetCoefficient(worstRow, threshold, _sets.PlacesLeft(link));
        foreach (var flow in _sets.Contested[link])
        {
            var (row, above) = (_contested[(link, flow)] = AddRow(0), _program.AddVariable());
            _program.SetCoefficient(row, threshold, -1);
            _program.SetCoefficient(row, above, -1);
            _program.SetCoefficient(worstRow, above, 1);
        }
    }

    private void AddBands(int link, int worstRow, Preferences preferences)
    {
        foreach (var (from, to, detour) in preferences.Bands)
        {
            var width = (Math.Min(to, preferences.WorstPeak) - from) * Slack / _scale;
            _program.SetCoefficient(worstRow, _program.AddVariable(0, width, preferences.CostOfLoad(link, detour) * _scale), -1);
        }
    }
}
