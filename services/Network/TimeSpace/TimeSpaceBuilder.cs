using System.Diagnostics;
using Google.Protobuf.WellKnownTypes;
using Patrol.Contracts;

namespace Patrol.Network.TimeSpace;

/// <summary>
/// Builds the time-space network of Chircop, Surendonk, van den Briel and Walsh, "A Branch-and-Price Framework for the
/// Maximum Covering and Patrol Routing Problem", section 5.3, without its arcs: <see cref="ArcRule"/> yields those.
/// </summary>
internal sealed class TimeSpaceBuilder
{
    private const long MostTravelBytes = 1L << 30;

    private readonly Problem problem;
    private readonly TravelSeconds travel;
    private readonly Dictionary<string, int> places;
    private readonly Timestamp origin;
    private readonly TimeSpan step;
    private readonly int minDwellSteps;
    private readonly Dictionary<string, int> lastCovered;

    private TimeSpaceBuilder(Problem problem, TravelSeconds travel)
    {
        (this.problem, this.travel, places) = (problem, travel, problem.PlaceIndexes());
        (origin, step) = (problem.Coverage.StartTime, problem.Coverage.TimeStepOrDefault);
        minDwellSteps = (int)Math.Ceiling(problem.Coverage.MinDwellOrZero / step);
        lastCovered = problem
            .Coverage.PastVisits()
            .AggregateBy(stop => stop.Hotspot, 0, (last, stop) => Math.Max(last, StepUp(stop.EndTime)))
            .ToDictionary();
    }

    public static TimeSpaceNetwork Build(Problem problem, CancellationToken cancellation)
    {
        var travel = TravelSeconds.Of(problem, cancellation);
        var began = Stopwatch.GetTimestamp();
        var network = new TimeSpaceBuilder(problem, travel).Build();
        network.BuildDuration = Stopwatch.GetElapsedTime(began).ToDuration();
        return network;
    }

    private TimeSpaceNetwork Build()
    {
        var network = new TimeSpaceNetwork
        {
            OriginTime = origin,
            Step = step.ToDuration(),
            MinDwellSteps = minDwellSteps,
        };
        var kinds = problem
            .Coverage.Units.GroupBy(unit =>
                (unit.EndPlaceOrDefault, StepDown(unit.EndTime), unit.TravelFactorOrDefault, unit.Breaks)
            )
            .ToList();
        if ((long)kinds.Count * places.Count * places.Count * sizeof(ushort) > MostTravelBytes)
        {
            throw new InputException(
                Reasons.TooLarge,
                $"{kinds.Count:N0} kinds of unit at {places.Count:N0} places need more than 1 GB."
            );
        }

        var possible = new bool[problem.Coverage.Hotspots.Count];
        foreach (var units in kinds)
        {
            network.Kinds.Add(KindOf([.. units], possible));
        }

        for (var hotspot = 0; hotspot < possible.Length; hotspot++)
        {
            if (!possible[hotspot])
            {
                network.Impossible.Add(Explain(problem.Coverage.Hotspots[hotspot]));
            }
        }

        return network;
    }

    private UnitNetwork KindOf(List<Unit> units, bool[] possible)
    {
        var kind = new UnitNetwork
        {
            EndPlace = places[units[0].EndPlaceOrDefault],
            EndStep = StepDown(units[0].EndTime),
            TravelSteps = { TravelSteps.Pack(travel, units[0].TravelFactorOrDefault, (long)step.TotalSeconds) },
        };
        kind.Starts.AddRange(problem.Coverage.Replan is null ? Starts(units) : StartsUnderWay(units, kind));
        AddWindows(kind, possible);
        return kind;
    }

    private IEnumerable<UnitNetwork.Types.Start> Starts(List<Unit> units) =>
        units.GroupBy(
            unit => (Place: places[unit.StartPlace], Step: StepUp(unit.StartTime)),
            (start, together) =>
                new UnitNetwork.Types.Start
                {
                    Place = start.Place,
                    Step = start.Step,
                    Units = { together.SelectMany(unit => unit.Names()) },
                }
        );

    /// <summary>
    /// A start for each unit that has more to give, since each has its own first leg to keep or change.
    /// </summary>
    private IEnumerable<UnitNetwork.Types.Start> StartsUnderWay(List<Unit> units, UnitNetwork kind)
    {
        var progress = problem.Coverage.ProgressByUnit();
        foreach (var (name, unit) in units.SelectMany(unit => unit.Names().Select(name => (name, unit))))
        {
            var free = progress.GetValueOrDefault(name);
            var (place, at) = (places[free?.Place ?? unit.StartPlace], StepUp(free?.Time ?? unit.StartTime));
            if (free is null || (!free.OutOfService && at + kind.TravelFrom(place)[kind.EndPlace] <= kind.EndStep))
            {
                yield return new UnitNetwork.Types.Start
                {
                    Place = place,
                    Step = at,
                    Units = { name },
                };
            }
        }
    }

    private void AddWindows(UnitNetwork kind, bool[] possible)
    {
        var hotspots = problem.Coverage.Hotspots;
        var earliest = EarliestArrivals(kind);
        var opens = new int[hotspots.Count];
        List<long> closeThenIndex = [];
        for (var index = 0; index < hotspots.Count; index++)
        {
            var place = places[hotspots[index].Place];
            opens[index] = Math.Max(StepUp(hotspots[index].StartTime), earliest[place]);
            if (lastCovered.TryGetValue(hotspots[index].Id, out var covered))
            {
                // With a minimum dwell, that was its one visit.
                possible[index] = true;
                opens[index] = Math.Max(opens[index], minDwellSteps > 0 ? UnitNetwork.Never : covered);
            }

            var close = Math.Min(
                StepDown(hotspots[index].EndTime),
                kind.EndStep - kind.TravelFrom(place)[kind.EndPlace]
            );
            if (close - opens[index] >= Math.Max(1, minDwellSteps))
            {
                possible[index] = true;
                closeThenIndex.Add(((long)close << 32) + index);
            }
        }

        closeThenIndex.Sort();
        foreach (var key in closeThenIndex)
        {
            var index = (int)key;
            kind.Hotspots.Add(index);
            kind.Places.Add(places[hotspots[index].Place]);
            kind.OpenSteps.Add(opens[index]);
            kind.CloseSteps.Add((int)(key >> 32));
            kind.Weights.Add(hotspots[index].WeightOrDefault);
        }
    }

    private int[] EarliestArrivals(UnitNetwork kind)
    {
        var earliest = new int[places.Count];
        Array.Fill(earliest, UnitNetwork.Never);
        foreach (var start in kind.Starts)
        {
            var steps = kind.TravelFrom(start.Place);
            for (var place = 0; place < earliest.Length; place++)
            {
                earliest[place] = Math.Min(earliest[place], start.Step + steps[place]);
            }
        }

        return earliest;
    }

    private LeftOut Explain(Hotspot hotspot)
    {
        var (units, place) = (problem.Coverage.Units, places[hotspot.Place]);
        var reachable = units.Any(unit =>
            travel[places[unit.StartPlace]][place] < TravelSeconds.Never
            && travel[place][places[unit.EndPlaceOrDefault]] < TravelSeconds.Never
        );
        var stay = Words.Span(step * Math.Max(1, minDwellSteps));
        return new LeftOut
        {
            Id = hotspot.Id,
            Reason = reachable ? LeftOutReason.NoTime : LeftOutReason.Unreachable,
            Detail =
                !reachable
                    ? problem.Travel.Matrix?.Unreachable.GetValueOrDefault(hotspot.Place)
                        ?? "No way leads there and back."
                : !units.Any(unit => unit.StartTime < hotspot.EndTime && hotspot.StartTime < unit.EndTime)
                    ? "It is open outside every shift."
                : StepDown(hotspot.EndTime) - StepUp(hotspot.StartTime) < Math.Max(1, minDwellSteps)
                    ? $"It is open for less than the shortest visit, {stay}."
                : $"No unit can get there, stay {stay}, and be back by the end of its shift.",
        };
    }

    private int StepUp(Timestamp time) => Clamped(Math.Ceiling(time.Since(origin) / step));

    private int StepDown(Timestamp time) => Clamped(Math.Floor(time.Since(origin) / step));

    private static int Clamped(double steps) => (int)Math.Clamp(steps, -int.MaxValue / 4, int.MaxValue / 4);
}
