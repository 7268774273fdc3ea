using Google.OrTools.LinearSolver;

namespace Patrol.Tests.Solver;

/// <summary>A program in zeros and ones for SCIP, written column by column. Any value can name a row.</summary>
internal sealed class Mip : IDisposable
{
    private readonly Google.OrTools.LinearSolver.Solver scip = Google.OrTools.LinearSolver.Solver.CreateSolver("SCIP");
    private readonly Dictionary<object, Constraint> rows = [];

    /// <summary>A row must add up to zero until it is limited otherwise.</summary>
    public void Limit(object row, double least, double most) => Row(row).SetBounds(least, most);

    public void Add(double gain, params IEnumerable<(object Row, double Amount)> entries)
    {
        var variable = scip.MakeBoolVar("");
        scip.Objective().SetCoefficient(variable, gain);
        foreach (var row in entries.GroupBy(entry => entry.Row))
        {
            Row(row.Key).SetCoefficient(variable, row.Sum(entry => entry.Amount));
        }
    }

    /// <returns>Null if nothing is feasible.</returns>
    public double? Maximum()
    {
        using var exact = new MPSolverParameters();
        exact.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        scip.Objective().SetMaximization();
        return scip.Solve(exact) == Google.OrTools.LinearSolver.Solver.ResultStatus.OPTIMAL
            ? Math.Round(scip.Objective().Value(), 4)
            : null;
    }

    public void Dispose() => scip.Dispose();

    private Constraint Row(object key) =>
        rows.TryGetValue(key, out var row) ? row : rows[key] = scip.MakeConstraint(0, 0);
}
