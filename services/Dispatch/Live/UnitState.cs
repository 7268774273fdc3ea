using Google.Protobuf.Collections;
using Google.Protobuf.WellKnownTypes;
using Patrol.Contracts;
using Progress = Patrol.V1.Replan.Types.Progress;

namespace Patrol.Dispatch.Live;

/// <summary>One unit at the time of a live event: what is fixed of its route, and where it is next free.</summary>
/// <remarks>
/// A unit that is driving finishes its leg, since travel is known only between places. One that is covering a hotspot
/// is free from the next step, unless there is a minimum dwell, which holds it until its visit ends.
/// </remarks>
internal sealed class UnitState
{
    private readonly Timestamp now;

    /// <param name="earlier">The unit's progress in the problem that the route answers, if that was a replan
    /// too.</param>
    /// <param name="nextStep">The first step at or after now.</param>
    public UnitState(
        Unit unit,
        Route route,
        Progress? earlier,
        Timestamp now,
        Timestamp nextStep,
        bool mustFinishVisits
    )
    {
        (Unit, this.now) = (unit, now);
        Progress = earlier is { OutOfService: true }
            ? new Progress(earlier) { Past = earlier.Past?.Clone() ?? new Route() }
            : new Progress
            {
                Unit = route.Unit,
                Past = new Route(),
                Place = unit.StartPlace,
                Time = Times.Later(now, unit.StartTime),
            };
        if (Progress.OutOfService)
        {
            Progress.PlannedHotspots.Clear();
            return;
        }

        var kept =
            route.DepartureTime is { } left && (left < now || earlier?.Past?.DepartureTime is not null)
                ? Follow(route, nextStep, mustFinishVisits)
                : 0;
        Progress.PlannedHotspots.AddRange(
            route.Stops.Skip(kept).Select(stop => stop.Hotspot).Where(id => id.Length > 0)
        );
    }

    public Unit Unit { get; }

    public Progress Progress { get; }

    public bool IsOnCall => Past is [.., { OnCall: true } call] && call.EndTime > now;

    public bool IsAvailable => !Progress.OutOfService && !IsOnCall && Unit.StartTime <= now && now < Unit.EndTime;

    private RepeatedField<Stop> Past => Progress.Past.Stops;

    private (string Place, Timestamp Time) LastSeen =>
        Past is [.., var last]
            ? (last.Place, last.EndTime)
            : (Unit.StartPlace, Progress.Past.DepartureTime ?? Unit.StartTime);

    /// <summary>
    /// The places from which the unit could set out for somewhere new, and when: it may drive on, or turn back.
    /// </summary>
    public IEnumerable<(string Place, Timestamp Time)> WaysOut()
    {
        yield return (Progress.Place, Progress.Time);
        if (Progress.ArrivalTime is { } arrival && arrival > now && LastSeen is var (place, left))
        {
            yield return (place, Times.Later(left, now + (now - left)));
        }
    }

    /// <summary>Ends whatever stay the unit is making, now. A drive goes on.</summary>
    public void Interrupt()
    {
        if (Past is [.., var stay] && stay.EndTime > now)
        {
            var arrival = stay.ArrivalOrStartTime;
            if (stay.StartTime < now)
            {
                stay.EndTime = now;
            }
            else
            {
                Past.RemoveAt(Past.Count - 1);
                Progress.ArrivalTime = arrival;
            }

            Progress.Time = Times.Later(arrival, now);
        }
    }

    public void SendTo(string place, Timestamp arrival, Duration stay)
    {
        Leave();
        Past.Add(
            new Stop
            {
                Place = place,
                StartTime = arrival,
                EndTime = arrival + stay,
                OnCall = true,
            }
        );
        (Progress.Place, Progress.Time) = (place, arrival + stay);
    }

    /// <summary>Frees the unit now. One that was still on its way to a call is free when it gets there.</summary>
    /// <param name="place">Empty for the place of its last call, or where it went out of service.</param>
    public void Return(string place)
    {
        var call = Past.LastOrDefault(stop => stop.OnCall);
        if (call is null && !Progress.OutOfService)
        {
            throw new InputException(
                Reasons.WrongState,
                $"{Words.Quote(Progress.Unit)} is in service, and has not been called away."
            );
        }

        Interrupt();
        var at =
            place.Length > 0 ? place
            : Progress.OutOfService ? Progress.Place
            : call!.Place;
        var wasIdle = Progress is { OutOfService: true, ArrivalTime: null, Past.DepartureTime: not null };
        (Progress.OutOfService, Progress.Time) = (false, Times.Later(Progress.Time, now));
        if (at != Progress.Place)
        {
            Progress.Time = Times.Later(now, LastSeen.Time);
            Leave();
            (Progress.Place, Progress.ArrivalTime) = (at, Progress.Time);
        }
        else if (wasIdle)
        {
            Progress.ArrivalTime = LastSeen.Time;
        }
    }

    /// <summary>Fixes the unit's departure, and any wait that it has made where it is.</summary>
    private void Leave()
    {
        Progress.Past.DepartureTime ??= Progress.Time;
        if (Progress.ArrivalTime is { } arrival && arrival <= now)
        {
            Past.Add(
                new Stop
                {
                    Place = Progress.Place,
                    StartTime = arrival,
                    EndTime = now,
                }
            );
        }

        Progress.ArrivalTime = null;
    }

    /// <summary>Walks a route up to now.</summary>
    /// <returns>How many of its stops are wholly fixed.</returns>
    private int Follow(Route route, Timestamp nextStep, bool mustFinishVisits)
    {
        Progress.Past.DepartureTime = route.DepartureTime;
        Progress.Past.Stops.AddRange(route.Stops.TakeWhile(stop => stop.EndTime <= now).Select(stop => stop.Clone()));
        var (next, done) = (route.Stops.ElementAtOrDefault(Past.Count), Past.Count);
        if (next is not null && (next.OnCall || (next.Hotspot.Length > 0 && next.StartTime < now)))
        {
            var end = next.OnCall || mustFinishVisits ? next.EndTime : Times.Earlier(next.EndTime, nextStep);
            Past.Add(new Stop(next) { EndTime = end });
            (Progress.Place, Progress.Time) = (next.Place, end);
            return end < next.EndTime ? done : done + 1;
        }

        // A wait that is ahead marks a leg that an earlier revision already held the unit to.
        var arrival = next?.ArrivalOrStartTime ?? route.ReturnTime;
        var hasSetOut = arrival is not null && (LastSeen.Time < now || next is { Hotspot.Length: 0 } || arrival <= now);
        Progress.Place = hasSetOut ? next?.Place ?? Unit.EndPlaceOrDefault : LastSeen.Place;
        Progress.ArrivalTime = hasSetOut ? arrival : null;
        Progress.Time = Times.Later(now, Progress.ArrivalTime ?? LastSeen.Time);
        return done;
    }
}
