namespace Patrol.Solver.Coverage;

/// <summary>
/// The weights times a power of ten, as whole numbers, so that the search compares exactly. Weights with more digits
/// than fit are rounded up, which keeps the bound valid.
/// </summary>
internal sealed class WholeWeights
{
    // Times 60,000 steps, this leaves the prices of a 64-bit assignment room to spare.
    private const double Largest = 1e12;
    private const double Noise = 4e-16;
    private const double OptimalWithin = 1e-9;

    private readonly double mostRoundedUp;

    public WholeWeights(double[] weights)
    {
        var heaviest = weights.DefaultIfEmpty().Max();
        var scale = 1.0;
        while (heaviest * scale * 10 <= Largest && scale < 1e300 && !weights.All(weight => IsWhole(weight * scale)))
        {
            scale *= 10;
        }

        Values = [.. weights.Select(weight => (long)Math.Ceiling(weight * scale * (1 - Noise)))];
        mostRoundedUp = weights.All(weight => IsWhole(weight * scale)) ? 0 : 1 / scale;
    }

    public long[] Values { get; }

    /// <summary>States what it proves for the true weights that a plan is best for the whole ones.</summary>
    public void Certify(Plan plan, double fleetMinutes)
    {
        var gap = mostRoundedUp * fleetMinutes;
        plan.Bound = plan.Objective + gap;
        plan.Status =
            gap <= OptimalWithin * plan.Objective || plan.Objective == 0 ? PlanStatus.Optimal : PlanStatus.Feasible;
    }

    private static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) <= Noise * value;
}
