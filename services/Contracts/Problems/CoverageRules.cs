using Google.Protobuf.WellKnownTypes;

namespace Patrol.Contracts;

/// <summary>What makes the coverage part of a problem well formed.</summary>
internal static class CoverageRules
{
    public const int MostUnits = 10_000;
    public const int MostHotspots = 200_000;
    public const int MostSteps = 60_000;
    private const double HeaviestWeight = 1e12;

    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    public static void Check(Faults faults, Coverage coverage, HashSet<string> places)
    {
        ProblemRules.Size(coverage.Hotspots.Count, MostHotspots, "hotspots");
        faults.Range("coverage.minDwell", coverage.MinDwell, TimeSpan.Zero, Day);
        var stepIsSound =
            faults.Range("coverage.timeStep", coverage.TimeStep, TimeSpan.FromSeconds(1), Day)
            && faults.Require(coverage.TimeStep is null or { Nanos: 0 }, "coverage.timeStep", "needs whole seconds.");
        if (Units(faults, "coverage.units", coverage.Units, places) && stepIsSound)
        {
            var steps = coverage.EndTime.Since(coverage.StartTime) / coverage.TimeStepOrDefault;
            if (steps > MostSteps)
            {
                faults.Add(
                    "coverage.timeStep",
                    $"cuts the shifts into {steps:N0} steps; the limit is {MostSteps:N0}. Lengthen the step."
                );
            }
        }

        var ids = new HashSet<string>();
        foreach (var (index, hotspot) in coverage.Hotspots.Index())
        {
            var field = $"coverage.hotspots[{index}]";
            ProblemRules.Id(faults, $"{field}.id", hotspot.Id, ids);
            ProblemRules.PlaceReference(faults, $"{field}.place", hotspot.Place, places);
            Span(faults, field, hotspot.StartTime, hotspot.EndTime);
            faults.Range($"{field}.weight", hotspot.WeightOrDefault, 0, HeaviestWeight);
        }
    }

    /// <returns>Whether there are units, and all their times are sound.</returns>
    public static bool Units(Faults faults, string path, IList<Unit> units, HashSet<string> places)
    {
        ProblemRules.Size(units.Sum(unit => Math.Max(1L, unit.Count)), MostUnits, "units");
        var timesAreSound = faults.Require(units.Count > 0, path, "is empty. Give at least one unit.");
        var names = new HashSet<string>();
        foreach (var (index, unit) in units.Index())
        {
            var field = $"{path}[{index}]";
            if (
                faults.Require(unit.Id.Length > 0, $"{field}.id", "is missing.")
                && (!unit.HasCount || faults.Range($"{field}.count", unit.Count, 1, MostUnits))
            )
            {
                foreach (var name in unit.Names())
                {
                    ProblemRules.Id(faults, $"{field}.id", name, names);
                }
            }

            ProblemRules.PlaceReference(faults, $"{field}.startPlace", unit.StartPlace, places);
            if (unit.EndPlace.Length > 0)
            {
                ProblemRules.PlaceReference(faults, $"{field}.endPlace", unit.EndPlace, places);
            }

            faults.Range($"{field}.travelFactor", unit.TravelFactorOrDefault, 0.01, 100);
            timesAreSound &= Span(faults, field, unit.StartTime, unit.EndTime);
            foreach (var (number, pause) in unit.Breaks.Index())
            {
                Break(faults, $"{field}.breaks[{number}]", pause);
            }
        }

        return timesAreSound;
    }

    private static void Break(Faults faults, string field, Break pause)
    {
        if (
            faults.Time($"{field}.earliestStartTime", pause.EarliestStartTime)
            & faults.Time($"{field}.latestStartTime", pause.LatestStartTime)
        )
        {
            faults.Require(
                pause.LatestStartTime >= pause.EarliestStartTime,
                $"{field}.latestStartTime",
                "is before the earliest start time."
            );
        }

        faults.Range($"{field}.duration", pause.Duration ?? new Duration(), TimeSpan.FromSeconds(1), Day);
    }

    private static bool Span(Faults faults, string field, Timestamp? start, Timestamp? end) =>
        (faults.Time($"{field}.startTime", start) & faults.Time($"{field}.endTime", end))
        && faults.Require(end > start, $"{field}.endTime", "is not after the start time.");
}
