using Patrol.Contracts;

namespace Patrol.Solver.Coverage.Flow;

/// <summary>
/// Coverage for units that share an end place, an end time and a speed, and take no breaks.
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
internal static class FlowMethod
{
    public const string Name = "flow";

    /// <param name="improved">Hears of the plan after each round that is not the last.</param>
    public static Plan Solve(
        Problem problem,
        TimeSpaceNetwork network,
        int furtherUnits,
        Deadline deadline,
        Action<Plan>? improved
    )
    {
        var (kind, writer) = (network.Kinds[0], new CoveragePlan(problem, network, Name));
        if (kind.Starts.FirstOrDefault(start => !CanGetHome(kind, start)) is { } stranded)
        {
            return writer.Infeasible(kind, stranded);
        }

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
        var flow = new CoverageFlow(rule, weights.Values, new LegPrices(problem, kind), weights.ChangePrice);
        var pricer = new ArcPricer(flow, deadline);

        flow.Seed(pricer.LeastWasteful());
        var proved = Optimize(flow, pricer, starts, deadline, () => improved?.Invoke(writer.Of(flow.Routes())));

        var plan = writer.Of(flow.Routes());
        if (proved)
        {
            weights.Certify(plan, starts.Count * kind.EndStep * network.MinutesPerStep);
            var lastUnit = problem.Coverage.Fleet().Last().Name;
            var lastStart = starts.LastOrDefault(start => kind.Starts[start].Units.Contains(lastUnit), starts[^1]);
            var before = Worth();
            while (plan.FurtherUnitGains.Count < furtherUnits && Optimize(flow, pricer, [lastStart], deadline))
            {
                var after = Worth();
                plan.FurtherUnitGains.Add(Sums.Tidy(Math.Max(0, after - before)));
                before = after;
            }
        }

        return plan;

        double Worth() => new RouteWriter(problem, network).Worth(flow.Routes());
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
}
