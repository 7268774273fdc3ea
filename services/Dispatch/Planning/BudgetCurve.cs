using Google.Protobuf.WellKnownTypes;

namespace Patrol.Dispatch.Planning;

/// <summary>What a deployment would cover with a fifth of its budget, two fifths, and so on.</summary>
internal static class BudgetCurve
{
    private const int Points = 5;

    private static readonly TimeSpan LimitOfEach = TimeSpan.FromSeconds(4);

    /// <summary>The solution with its curve. Each lesser budget gets a short search of its own.</summary>
    public static async Task<Solution> WithBudgetCurveAsync(this PlanningPipeline pipeline, Solution solution)
    {
        if (solution.Problem.Deployment is not { } deployment)
        {
            return solution;
        }

        var whole = deployment.HasBudget ? deployment.Budget : solution.Plan.Costs.Total;
        var limit = Math.Clamp(
            solution.Plan.SolveDuration.ToTimeSpan().Ticks,
            LimitOfEach.Ticks / 4,
            LimitOfEach.Ticks
        );
        var options = new SolveOptions
        {
            Method = solution.Plan.Method,
            TimeLimit = TimeSpan.FromTicks(limit).ToDuration(),
        };
        var points = await Task.WhenAll(
            Enumerable.Range(1, Points).Select(point => PointAsync((double)point / Points))
        );
        return solution with { Backdrop = new Backdrop(solution.Backdrop) { BudgetCurve = { points } } };

        async Task<BudgetPoint> PointAsync(double share)
        {
            var lesser = solution.Problem.Clone();
            lesser.Deployment.Budget = share * whole;
            var plan = share == 1 ? solution.Plan : (await pipeline.SolveAsync(lesser, options)).Plan;
            return new BudgetPoint
            {
                Share = share,
                Budget = share * whole,
                Objective = plan.Objective,
                Optimal = plan.Status == PlanStatus.Optimal,
            };
        }
    }
}
