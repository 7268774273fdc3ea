namespace Patrol.Solver.Checking;

/// <summary>The rules that a plan breaks, in any model.</summary>
internal sealed class Findings
{
    private const double Tolerance = 1e-6;

    private readonly List<Verdict.Types.Violation> violations = [];

    public void Add(string rule, string field, string description) =>
        violations.Add(
            new Verdict.Types.Violation
            {
                Rule = rule,
                Field = field,
                Description = description,
            }
        );

    /// <summary>The verdict, once what the plan says of itself is compared with the objective as recomputed.</summary>
    public Verdict Verdict(Plan plan, double objective)
    {
        var margin = Tolerance * Math.Max(1, Math.Abs(objective));
        if (plan.HasObjective && !(Math.Abs(plan.Objective - objective) <= margin))
        {
            Add("OBJECTIVE", "objective", $"The plan says {plan.Objective:G10}, and its routes give {objective:G10}.");
        }

        if (plan.HasBound && violations.Count == 0 && !(plan.Bound >= objective - margin))
        {
            Add(
                "BOUND",
                "bound",
                $"The plan says that none can beat {plan.Bound:G10}, and its own routes give {objective:G10}."
            );
        }

        return new Verdict
        {
            Valid = violations.Count == 0,
            Objective = Sums.Tidy(objective),
            Violations = { violations },
        };
    }
}
