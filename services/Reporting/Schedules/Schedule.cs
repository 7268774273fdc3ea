using Google.Protobuf.WellKnownTypes;
using NodaTime;
using Patrol.Contracts;

namespace Patrol.Reporting.Schedules;

internal enum Doing
{
    AtStation,
    Driving,
    Waiting,
    Covering,

    /// <summary>At a call, or out of service.</summary>
    Away,
    OnBreak,
}

/// <summary>A stretch of a unit's shift, at a place or on the way to it from another.</summary>
internal sealed record Activity(
    Doing Doing,
    Timestamp Start,
    Timestamp End,
    Place Place,
    Place From,
    Hotspot? Hotspot = null
)
{
    public TimeSpan Length => End.Since(Start);
}

/// <summary>What a unit does in one of its shifts, or in all of them. A shift has no gaps.</summary>
internal sealed record UnitSchedule(string Name, IReadOnlyList<Activity> Activities)
{
    public IEnumerable<Activity> Visits => Activities.Where(activity => activity.Doing == Doing.Covering);

    public IEnumerable<Activity> Drives => Activities.Where(activity => activity.Doing == Doing.Driving);
}

/// <summary>A plan joined with its problem and backdrop: what every measure, export and page is made from.</summary>
internal sealed class Schedule
{
    private readonly Dictionary<string, Place> places;
    private readonly Dictionary<string, Hotspot> hotspots;
    private readonly Dictionary<(string From, string To), StreetPath> paths = [];

    public Schedule(Problem problem, Plan? plan, Backdrop backdrop)
    {
        ProblemRules.Validate(problem);
        (Problem, Plan, Backdrop, Zone) = (problem, plan ?? new Plan(), backdrop, Zones.Find(problem.Zone));
        places = problem.Places.ToDictionary(place => place.Id);
        hotspots = problem.Hotspots.ToDictionary(hotspot => hotspot.Id);
        foreach (var path in backdrop.Paths.Where(path => path is { Leg: not null, Line: not null }))
        {
            paths[(path.Leg.FromPlace, path.Leg.ToPlace)] = path;
        }

        Duties =
        [
            .. Plan.DutiesIn(problem)
                .Select(duty => new UnitSchedule(
                    duty.Name,
                    [.. Activities(duty.Unit, duty.Route).Where(activity => activity.End > activity.Start)]
                )),
        ];
        var byUnit = Duties.ToLookup(duty => duty.Name);
        Units =
        [
            .. problem.UnitNames.Select(name => new UnitSchedule(
                name,
                [.. byUnit[name].SelectMany(duty => duty.Activities)]
            )),
        ];
    }

    public Problem Problem { get; }

    public Plan Plan { get; }

    public Backdrop Backdrop { get; }

    public DateTimeZone Zone { get; }

    public IReadOnlyList<UnitSchedule> Units { get; }

    /// <summary>One for each shift that each unit works.</summary>
    public IReadOnlyList<UnitSchedule> Duties { get; }

    public bool IsOnEarth => Problem.Places[0].Location is not null;

    public Place PlaceOf(string id) => places.GetValueOrDefault(id) ?? throw Mismatch();

    public Hotspot HotspotOf(string id) => hotspots.GetValueOrDefault(id) ?? throw Mismatch();

    public StreetPath? PathOf(Activity drive) => paths.GetValueOrDefault((drive.From.Id, drive.Place.Id));

    /// <summary>A drive's street path, or a straight line where there is none. Only for places on the Earth.</summary>
    public IEnumerable<(double Latitude, double Longitude)> LineOf(Activity drive) =>
        PathOf(drive) is { Line.Latitudes.Count: > 1 } path
            ? path.Line.Latitudes.Zip(path.Line.Longitudes)
            : new[] { drive.From.Location, drive.Place.Location }.Select(end => (end.Latitude, end.Longitude));

    /// <summary>ISO 8601 with the local offset.</summary>
    public string Iso(Timestamp time) => time.In(Zone).ToDateTimeOffset().ToString("yyyy-MM-dd'T'HH:mm:sszzz");

    private static InputException Mismatch() =>
        new(Reasons.InvalidField, "The plan does not fit the problem. Check it first.");

    private IEnumerable<Activity> Activities(Unit unit, Route route)
    {
        var (place, end) = (PlaceOf(unit.StartPlace), PlaceOf(unit.EndPlaceOrDefault));
        var time = route.DepartureTime ?? (route.Stops.Count == 0 && place == end ? unit.EndTime : unit.StartTime);
        yield return new Activity(Doing.AtStation, unit.StartTime, time, place, place);
        foreach (var stop in route.Stops)
        {
            var next = stop is { StartTime: null } or { EndTime: null } ? throw Mismatch() : PlaceOf(stop.Place);
            var hotspot = stop.Hotspot.Length > 0 ? HotspotOf(stop.Hotspot) : null;
            yield return new Activity(
                next == place ? Doing.Waiting : Doing.Driving,
                time,
                stop.ArrivalOrStartTime,
                next,
                place
            );
            yield return new Activity(Doing.Waiting, stop.ArrivalOrStartTime, stop.StartTime, next, next);
            yield return new Activity(
                stop.OnCall ? Doing.Away
                    : stop.OnBreak ? Doing.OnBreak
                    : hotspot is null ? Doing.Waiting
                    : Doing.Covering,
                stop.StartTime,
                stop.EndTime,
                next,
                next,
                hotspot
            );
            (place, time) = (next, stop.EndTime);
        }

        if (route.ReturnTime is null && route.Stops.Count > 0 && Problem.Coverage?.Replan is not null)
        {
            yield return new Activity(Doing.Away, time, unit.EndTime, place, place);
            yield break;
        }

        var back = route.ReturnTime ?? (place == end ? time : unit.EndTime);
        yield return new Activity(Doing.Driving, time, back, end, place);
        yield return new Activity(Doing.AtStation, back, unit.EndTime, end, end);
    }
}
