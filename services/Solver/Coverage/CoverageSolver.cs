using Patrol.Contracts;
using Patrol.Solver.Coverage.Flow;

namespace Patrol.Solver.Coverage;

/// <summary>
/// The maximum covering and patrol routing problem, for units that share an end place, an end time and a speed.
/// </summary>
/// <remarks>
/// <para>
/// Window j is open from e(j) to l(j) and pays w(j) a step. A unit that leaves i at step s and stays at j until it
/// closes gains w(j) * (l(j) - max(e(j), s + t(i, j))). Dewil, Vansteenwegen, Cattrysse and Van Oudheusden showed in "A
/// minimum cost network flow model for the maximum covering and patrol routing problem" that the best routes are a
/// flow. Here that flow is an assignment of departures to arrivals, kept optimal by shortest augmenting paths.
/// </para>
/// <para>
/// Of the n * n arcs, only a few for each window are ever stored: first the ones that waste least time, then those that
/// the assignment's prices show to be worth having. When no arc is, the prices prove the plan optimal. A window is cut
/// in two only when an arc that leaves it early is admitted. A round of pricing takes O(n * n) vector work and O(n)
/// memory; a handful of rounds is usual.
/// </para>
/// <para>
/// Hazards: travel must keep the triangle inequality, and weights are made whole numbers (<see cref="WholeWeights"/>).
/// </para>
/// </remarks>
internal static class CoverageSolver
{
    public const string Method = "flow";

    /// <param name="improved">Hears of the plan after each round that is not the last.</param>
    public static Plan Solve(
        Problem problem,
        TimeSpaceNetwork network,
        SolveOptions options,
        Deadline deadline,
        Action<Plan>? improved = null
    )
    {
        if (network.Kinds is not [var kind] || problem.Coverage.Units.Any(unit => unit.Breaks.Count > 0))
        {
            throw new InputException(
                Reasons.Unsupported,
                "This version of Patrol plans units that share one end place, end time and travel factor, and take no breaks."
            );
        }

        if (kind.Starts.FirstOrDefault(start => !CanGetHome(kind, start)) is { } stranded)
        {
            return Infeasible(problem, kind, stranded);
        }

        var writer = new CoveragePlan(problem, network);
        if (kind.Starts.Count == 0)
        {
            var past = writer.Of([]);
            (past.Status, past.Bound) = (PlanStatus.Optimal, past.Objective);
            return past;
        }

        var rule = network.ArcsOf(kind);
        var starts = kind.Starts.SelectMany((start, index) => start.Units.Select(_ => index)).ToList();
        var weights = problem.Coverage.Replan is { } replan
            ? new WholeWeights(rule.Weights, kind.EndStep, replan.ChangePrice / network.MinutesPerStep, MostLegs(rule))
            : new WholeWeights(rule.Weights, kind.EndStep);
        var flow = new CoverageFlow(rule, weights.Values, new LegPrices(problem.Coverage, kind, weights.ChangePrice));
        var pricer = new ArcPricer(flow, deadline);

        flow.Seed(pricer.LeastWasteful());
        var proved = Optimize(flow, pricer, starts, deadline, () => improved?.Invoke(writer.Of(flow.Routes())));

        var plan = writer.Of(flow.Routes());
        if (proved)
        {
            weights.Certify(plan, starts.Count * kind.EndStep * network.MinutesPerStep);
            var lastUnit = problem.Coverage.Fleet().Last().Name;
            var lastStart = starts.LastOrDefault(start => kind.Starts[start].Units.Contains(lastUnit), starts[^1]);
            var before = writer.Worth(flow.Routes());
            while (plan.FurtherUnitGains.Count < options.FurtherUnits && Optimize(flow, pricer, [lastStart], deadline))
            {
                var after = writer.Worth(flow.Routes());
                plan.FurtherUnitGains.Add(Sums.Tidy(Math.Max(0, after - before)));
                before = after;
            }
        }

        return plan;
    }

    /// <summary>Adds a unit at each of the starts, and makes the flow optimal again.</summary>
    /// <returns>False if time ran out. The flow is a valid plan either way.</returns>
    private static bool Optimize(
        CoverageFlow flow,
        ArcPricer pricer,
        List<int> starts,
        Deadline deadline,
        Action? beforePricing = null
    )
    {
        foreach (var start in starts.TakeWhile(_ => !deadline.HasPassed))
        {
            flow.AddUnit(start);
        }

        do
        {
            beforePricing?.Invoke();
            flow.CenterPrices();
        } while (flow.Admit(pricer.Underpriced(), deadline) && !deadline.HasPassed);

        return !deadline.HasPassed;
    }

    // Each leg but a unit's last leads to a stay of a step or more.
    private static int MostLegs(ArcRule rule) =>
        rule.Kind.Starts.Count
        + (int)
            Math.Min(
                (long)rule.Kind.Starts.Count * rule.Kind.EndStep,
                rule.MayLeaveEarly ? int.MaxValue / 2 : rule.WindowCount
            );

    private static bool CanGetHome(UnitNetwork kind, UnitNetwork.Types.Start start) =>
        start.Place == kind.EndPlace || start.Step + kind.TravelFrom(start.Place)[kind.EndPlace] <= kind.EndStep;

    private static Plan Infeasible(Problem problem, UnitNetwork kind, UnitNetwork.Types.Start start) =>
        new()
        {
            Status = PlanStatus.Infeasible,
            Method = Method,
            Infeasibility =
                $"Unit {Words.Quote(start.Units[0])} cannot get from {Words.Quote(problem.Places[start.Place].Id)} to "
                + $"{Words.Quote(problem.Places[kind.EndPlace].Id)} within its shift. Lengthen the shift, or end it nearer.",
        };
}
