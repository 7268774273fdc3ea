using Google.Protobuf.WellKnownTypes;

namespace Patrol.Contracts;

/// <summary>What makes the coverage part of a problem well formed.</summary>
internal static class CoverageRules
{
    public const int MostUnits = 10_000;
    public const int MostHotspots = 200_000;
    public const int MostSteps = 60_000;
    private const int MostBreaks = 10;
    private const double HeaviestWeight = 1e12;

    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    public static TimeSpan UsualStep { get; } = TimeSpan.FromMinutes(1);

    public static void Check(Faults faults, Coverage coverage, HashSet<string> places)
    {
        faults.Range("coverage.minDwell", coverage.MinDwell, TimeSpan.Zero, Day);
        var span = Units(faults, "coverage.units", coverage.Units, places)
            ? coverage.Units.Max(unit => unit.EndTime)!.Since(coverage.Units.Min(unit => unit.StartTime)!)
            : TimeSpan.Zero;
        Steps(faults, "coverage", coverage.TimeStep, span);
        Hotspots(faults, "coverage", coverage.Hotspots, places);
    }

    public static void Steps(Faults faults, string model, Duration? step, TimeSpan span)
    {
        var field = $"{model}.timeStep";
        if (
            faults.Range(field, step, TimeSpan.FromSeconds(1), Day)
            && faults.Require(step is null or { Nanos: 0 }, field, "needs whole seconds.")
            && span / (step?.ToTimeSpan() ?? UsualStep) is > MostSteps and var steps
        )
        {
            faults.Add(
                field,
                $"cuts the shifts into {steps:N0} steps; the limit is {MostSteps:N0}. Lengthen the step."
            );
        }
    }

    public static void Hotspots(Faults faults, string model, IList<Hotspot> hotspots, HashSet<string> places)
    {
        ProblemRules.Size(hotspots.Count, MostHotspots, "hotspots");
        var ids = new HashSet<string>();
        foreach (var (index, hotspot) in hotspots.Index())
        {
            var field = $"{model}.hotspots[{index}]";
            ProblemRules.Id(faults, $"{field}.id", hotspot.Id, ids);
            ProblemRules.PlaceReference(faults, $"{field}.place", hotspot.Place, places);
            Span(faults, field, hotspot.StartTime, hotspot.EndTime);
            faults.Range($"{field}.weight", hotspot.WeightOrDefault, 0, HeaviestWeight);
        }
    }

    public static void UnitNames(Faults faults, string field, string id, int? count, HashSet<string> taken)
    {
        if (
            faults.Require(id.Length > 0, $"{field}.id", "is missing.")
            && faults.Range($"{field}.count", count ?? 1, 1, MostUnits)
        )
        {
            foreach (var name in Unit.Names(id, count))
            {
                ProblemRules.Id(faults, $"{field}.id", name, taken);
            }
        }
    }

    public static void Breaks(Faults faults, string path, IList<Break> breaks)
    {
        faults.Require(breaks.Count <= MostBreaks, $"{path}.breaks", $"has more than {MostBreaks}.");
        foreach (var (number, pause) in breaks.Index())
        {
            Break(faults, $"{path}.breaks[{number}]", pause);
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
            UnitNames(faults, field, unit.Id, unit.HasCount ? unit.Count : null, names);
            ProblemRules.PlaceReference(faults, $"{field}.startPlace", unit.StartPlace, places);
            if (unit.EndPlace.Length > 0)
            {
                ProblemRules.PlaceReference(faults, $"{field}.endPlace", unit.EndPlace, places);
            }

            faults.Range($"{field}.travelFactor", unit.TravelFactorOrDefault, 0.01, 100);
            timesAreSound &= Span(faults, field, unit.StartTime, unit.EndTime);
            Breaks(faults, field, unit.Breaks);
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

    public static bool Span(Faults faults, string field, Timestamp? start, Timestamp? end) =>
        (faults.Time($"{field}.startTime", start) & faults.Time($"{field}.endTime", end))
        && faults.Require(end > start, $"{field}.endTime", "is not after the start time.");
}
