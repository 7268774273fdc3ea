using System.Diagnostics;
using Google.Protobuf.WellKnownTypes;
using Patrol.Contracts;
using Patrol.Solver.Coverage;

namespace Patrol.Solver;

/// <summary>What every model shares: validation, the time limit, and the rule that no plan leaves unchecked.</summary>
internal static class ProblemSolver
{
    private static readonly TimeSpan DefaultTimeLimit = TimeSpan.FromSeconds(10);

    /// <param name="improved">Hears of each better plan on the way, checked like the last.</param>
    public static Plan Solve(SolveRequest request, CancellationToken cancellation, Action<Plan>? improved = null)
    {
        var options = request.Options ?? new SolveOptions();
        Validate(request.Problem);
        Validate(options);
        var network = NetworkRules.Validate(request.Network, request.Problem);
        var building = network.BuildDuration?.ToTimeSpan() ?? TimeSpan.Zero;
        var remaining = (options.TimeLimit?.ToTimeSpan() ?? DefaultTimeLimit) - building;
        var deadline = new Deadline(remaining, cancellation);

        var (began, best) = (Stopwatch.GetTimestamp(), double.NegativeInfinity);
        return Checked(
            CoverageSolver.Solve(request.Problem, network, options, deadline, improved is null ? null : Offer)
        );

        void Offer(Plan plan)
        {
            if (plan.Objective > best)
            {
                best = plan.Objective;
                improved(Checked(plan));
            }
        }

        Plan Checked(Plan plan)
        {
            plan.SolveDuration = (building + Stopwatch.GetElapsedTime(began)).ToDuration();
            plan.FormatVersion = Plan.CurrentFormatVersion;
            return CoverageChecker.Check(request.Problem, plan).Violations is [var broken, ..]
                ? throw new InvalidOperationException(
                    $"The solver's plan breaks a rule: {broken.Field}: {broken.Description}"
                )
                : plan;
        }
    }

    public static Verdict Check(Problem problem, Plan plan)
    {
        Validate(problem);
        var faults = new Faults();
        ProblemRules.FormatVersion(faults, plan.FormatVersion, Plan.CurrentFormatVersion);
        faults.ThrowIfAny();
        return CoverageChecker.Check(problem, plan);
    }

    private static void Validate(Problem problem)
    {
        ProblemRules.Validate(problem);
        if (problem.Travel.RoadMap is not null)
        {
            throw new InputException(Reasons.InvalidField, "The problem's travel is a road map. Resolve it first.");
        }
    }

    private static void Validate(SolveOptions options)
    {
        var faults = new Faults();
        faults.Range("options.timeLimit", options.TimeLimit, TimeSpan.FromMilliseconds(1), TimeSpan.FromDays(1));
        faults.Range("options.furtherUnits", options.FurtherUnits, 0, 100);
        faults.Require(
            options.Method is "" or CoverageSolver.Method,
            "options.method",
            $"{Words.Quote(options.Method)} is not a method for coverage. It has: {CoverageSolver.Method}."
        );
        faults.ThrowIfAny();
    }
}
