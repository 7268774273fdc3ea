using Google.Protobuf.WellKnownTypes;
using Patrol.Contracts;
using Patrol.Solver.Checking;

namespace Patrol.Solver.Coverage;

/// <summary>
/// Recomputes a coverage plan's rules and objective from the problem and the plan alone. It shares no logic with the
/// search or the time-space network: it works in clock time, and finds its own travel times.
/// </summary>
internal sealed class CoverageChecker
{
    private readonly V1.Coverage coverage;
    private readonly Timestamp origin;
    private readonly TimeSpan step;
    private readonly CheckerTravel travel;
    private readonly Dictionary<string, Hotspot> hotspots;
    private readonly Dictionary<string, List<(TimeSpan Start, TimeSpan End)>> covered = [];
    private readonly Findings findings = new();
    private readonly ReplanChecker replan;

    private CoverageChecker(Problem problem)
    {
        (coverage, travel) = (problem.Coverage, new CheckerTravel(problem));
        (origin, step) = (coverage.StartTime, coverage.TimeStepOrDefault);
        hotspots = coverage.Hotspots.ToDictionary(hotspot => hotspot.Id);
        replan = new ReplanChecker(coverage, findings);
        foreach (var stop in coverage.PastVisits())
        {
            Count(stop, hotspots[stop.Hotspot]);
        }
    }

    /// <summary>The weighted minutes of a replan's fixed past, which no search can change.</summary>
    public static double PastWorth(Problem problem) =>
        problem.Coverage.Replan is null ? 0 : new CoverageChecker(problem).Worth();

    public static Verdict Check(Problem problem, Plan plan) => new CoverageChecker(problem).Check(plan);

    private Verdict Check(Plan plan)
    {
        var fleet = coverage.Fleet().ToDictionary(unit => unit.Name, unit => unit.Unit);
        if (plan.Status == PlanStatus.Infeasible && plan.Routes.Count == 0)
        {
            if (fleet.All(unit => replan.ProgressOf(unit.Key) is not null || IdleFault(unit.Value) is null))
            {
                findings.Add(
                    "STATUS",
                    "status",
                    "The plan says that the problem is infeasible, but idle units keep every rule."
                );
            }

            return findings.Verdict(plan, 0);
        }

        var unrouted = new Dictionary<string, Unit>(fleet);
        foreach (var (index, route) in plan.Routes.Index())
        {
            if (unrouted.Remove(route.Unit, out var unit))
            {
                CheckRoute($"routes[{index}]", route, unit);
            }
            else
            {
                var cause = fleet.ContainsKey(route.Unit) ? "has a route already" : "is not a unit of the problem";
                findings.Add("UNIT", $"routes[{index}].unit", $"{Words.Quote(route.Unit)} {cause}.");
            }
        }

        foreach (var (name, unit) in unrouted)
        {
            if ((coverage.Replan is null ? IdleFault(unit) : "a replan needs one for every unit") is { } fault)
            {
                findings.Add("UNIT", "routes", $"{Words.Quote(name)} has no route, and {fault}.");
            }
        }

        return findings.Verdict(plan, Worth() - replan.Cost);
    }

    private double Worth() =>
        covered.Sum(stays => hotspots[stays.Key].WeightOrDefault * Union(stays.Value).TotalMinutes);

    private string? IdleFault(Unit unit) =>
        unit.StartPlace != unit.EndPlaceOrDefault
        && !Fits(unit, unit.StartPlace, unit.EndPlaceOrDefault, Down(unit.EndTime) - Up(unit.StartTime))
            ? "cannot reach its end place in time"
            : null;

    private void CheckRoute(string field, Route route, Unit unit)
    {
        var (place, free) = (unit.StartPlace, Up(unit.StartTime));
        var progress = replan.ProgressOf(route.Unit);
        if (progress is not null)
        {
            (place, free) = (progress.Place, Up(progress.Time));
        }

        if (
            route.DepartureTime is { } departure
            && progress?.Past?.DepartureTime is null
            && !(progress?.Past?.Stops.Count > 0)
        )
        {
            if (At(departure) < free)
            {
                findings.Add(
                    "SHIFT",
                    $"{field}.departureTime",
                    $"The unit leaves at {departure}, before its shift starts."
                );
            }

            free = At(departure);
        }

        var stops = replan.StopsAhead(field, route);
        foreach (var (index, stop) in stops)
        {
            var at = $"{field}.stops[{index}]";
            if (IsWellFormed(at, stop))
            {
                RequireTravel("TRAVEL_TIME", at, unit, place, stop.Place, At(stop.ArrivalOrStartTime) - free);
                CheckCover(at, stop, unit);
                (place, free) = (stop.Place, At(stop.EndTime));
            }
        }

        // A unit that is out of service, or was kept too late, owes no drive home.
        if (
            progress is not null
            && stops.Count == 0
            && (progress.OutOfService || !Fits(unit, place, unit.EndPlaceOrDefault, Down(unit.EndTime) - free))
        )
        {
            replan.Excuse(route.Unit);
            return;
        }

        if (route.ReturnTime is { } back && At(back) > Down(unit.EndTime))
        {
            findings.Add("SHIFT", $"{field}.returnTime", $"The unit returns at {back}, after its shift ends.");
        }

        if (stops.Count > 0 || place != unit.EndPlaceOrDefault)
        {
            var home = route.ReturnTime is null ? Down(unit.EndTime) : At(route.ReturnTime);
            RequireTravel("SHIFT", field, unit, place, unit.EndPlaceOrDefault, home - free);
        }
    }

    private bool IsWellFormed(string field, Stop stop)
    {
        var fault =
            !travel.Knows(stop.Place) ? $"{Words.Quote(stop.Place)} is not a place of the problem."
            : stop.StartTime is null || stop.EndTime is null ? "A stop needs a start time and an end time."
            : stop.EndTime < stop.StartTime ? "The stop ends before it starts."
            : stop.ArrivalOrStartTime > stop.StartTime ? "The stop starts before the unit arrives."
            : null;
        if (fault is not null)
        {
            findings.Add("STOP", field, fault);
        }

        return fault is null;
    }

    private void CheckCover(string field, Stop stop, Unit unit)
    {
        if (stop.Hotspot.Length == 0)
        {
            return;
        }

        var name = Words.Quote(stop.Hotspot);
        if (!hotspots.TryGetValue(stop.Hotspot, out var hotspot) || hotspot.Place != stop.Place)
        {
            findings.Add("HOTSPOT", field, $"The problem has no hotspot {name} at {Words.Quote(stop.Place)}.");
            return;
        }

        var (start, end, open, close) = (
            At(stop.StartTime),
            At(stop.EndTime),
            Up(hotspot.StartTime),
            Down(hotspot.EndTime)
        );
        if (start < open || end > close)
        {
            findings.Add("WINDOW", field, $"Hotspot {name} can be covered only from {Shown(open)} to {Shown(close)}.");
        }

        Count(stop, hotspot);
        if (coverage.MinDwellOrZero == TimeSpan.Zero)
        {
            return;
        }

        if (covered[stop.Hotspot].Count > 1)
        {
            findings.Add("ONE_VISIT", field, $"With a minimum dwell, hotspot {name} may be visited only once.");
        }

        if (end - start < coverage.MinDwellOrZero)
        {
            findings.Add(
                "MIN_DWELL",
                field,
                $"The visit lasts {Words.Span(end - start)}; the least is {Words.Span(coverage.MinDwellOrZero)}."
            );
        }

        if (
            end < close
            && Fits(unit, stop.Place, unit.EndPlaceOrDefault, Down(unit.EndTime) - end - TimeSpan.FromTicks(1))
        )
        {
            findings.Add(
                "LEFT_EARLY",
                field,
                $"The unit leaves before hotspot {name} closes, and need not head home yet."
            );
        }
    }

    private void Count(Stop stop, Hotspot hotspot)
    {
        var (start, end, open, close) = (
            At(stop.StartTime),
            At(stop.EndTime),
            Up(hotspot.StartTime),
            Down(hotspot.EndTime)
        );
        covered.TryAdd(hotspot.Id, []);
        covered[hotspot.Id].Add((start > open ? start : open, end < close ? end : close));
    }

    private void RequireTravel(string rule, string field, Unit unit, string from, string to, TimeSpan available)
    {
        if (!Fits(unit, from, to, available))
        {
            var (seconds, leg) = (
                InWholeSteps(unit, travel.Shortest(from, to)),
                $"{Words.Quote(from)} to {Words.Quote(to)}"
            );
            var has =
                available < TimeSpan.Zero
                    ? $"is {Words.Span(-available)} late already"
                    : $"has {Words.Span(available)}";
            findings.Add(
                rule,
                field,
                seconds > int.MaxValue
                    ? $"No way leads from {leg}."
                    : $"From {leg} takes {Words.Span(TimeSpan.FromSeconds(seconds))}, and the unit {has}."
            );
        }
    }

    private bool Fits(Unit unit, string from, string to, TimeSpan available) =>
        InWholeSteps(unit, travel.Direct(from, to)) <= available.TotalSeconds
        || InWholeSteps(unit, travel.Shortest(from, to)) <= available.TotalSeconds;

    private double InWholeSteps(Unit unit, double seconds) =>
        step.TotalSeconds * CheckerTravel.RoundUp(seconds * unit.TravelFactorOrDefault / step.TotalSeconds);

    private TimeSpan At(Timestamp time) => time.Since(origin);

    private TimeSpan Up(Timestamp time) => step * Math.Ceiling(At(time) / step);

    private TimeSpan Down(Timestamp time) => step * Math.Floor(At(time) / step);

    private Timestamp Shown(TimeSpan time) => origin.Plus(time);

    private static TimeSpan Union(List<(TimeSpan Start, TimeSpan End)> stays)
    {
        var (total, counted) = (TimeSpan.Zero, TimeSpan.MinValue);
        foreach (var (start, end) in stays.Order())
        {
            var from = start > counted ? start : counted;
            if (end > from)
            {
                (total, counted) = (total + (end - from), end);
            }
        }

        return total;
    }
}
