using Google.Protobuf.WellKnownTypes;
using Progress = Patrol.V1.Replan.Types.Progress;

namespace Patrol.Solver.Coverage;

/// <summary>A unit's stay in a window, from one step to another.</summary>
internal readonly record struct Visit(int Window, int Begin, int End);

/// <summary>The visits of one of the units that set out from a start.</summary>
internal sealed record StepRoute(int Start, List<Visit> Visits);

/// <summary>Writes routes in steps as a plan in places and times.</summary>
internal sealed class CoveragePlan(Problem problem, TimeSpaceNetwork network)
{
    private readonly UnitNetwork kind = network.Kinds[0];
    private readonly V1.Coverage coverage = problem.Coverage;
    private readonly Dictionary<string, Progress> progress = problem.Coverage.ProgressByUnit();

    /// <summary>A plan that claims only to be feasible. Units beyond the routes given stay idle.</summary>
    public Plan Of(List<StepRoute> routes)
    {
        var byStart = routes.ToLookup(route => route.Start, route => route.Visits);
        var ahead = new Dictionary<string, Route>();
        foreach (var (index, start) in kind.Starts.Index())
        {
            foreach (var (number, unit) in start.Units.Index())
            {
                ahead[unit] = RouteOf(unit, start, byStart[index].ElementAtOrDefault(number) ?? []);
            }
        }

        var plan = new Plan
        {
            Status = PlanStatus.Feasible,
            Method = CoverageSolver.Method,
            LeftOut = { network.Impossible, Outweighed(routes) },
        };
        var changes = new ReplanChanges(coverage);
        foreach (var (name, unit) in coverage.Fleet())
        {
            var route = ahead.GetValueOrDefault(name);
            plan.Changes.AddRange(changes.In(route, unit));
            plan.Routes.Add(progress.TryGetValue(name, out var known) ? ReplanRoutes.Join(known, route, unit) : route);
        }

        plan.Objective = Sums.Tidy(
            CoverageChecker.PastWorth(problem)
                + Worth(routes)
                - (plan.Changes.Count * coverage.Replan?.ChangePrice ?? 0)
        );
        return plan;
    }

    public double Worth(List<StepRoute> routes) =>
        network.MinutesPerStep
        * routes.SelectMany(route => route.Visits).Sum(visit => kind.Weights[visit.Window] * (visit.End - visit.Begin));

    private Route RouteOf(string unit, UnitNetwork.Types.Start start, List<Visit> visits)
    {
        var route = new Route { Unit = unit };
        if (visits.Count == 0 && start.Place == kind.EndPlace)
        {
            return route;
        }

        // A unit stays at its station for as long as it can, and once out, waits where it is going.
        var (place, step) = (start.Place, start.Step);
        if (visits is [var first, ..] && !ReplanRoutes.HasLeft(progress.GetValueOrDefault(unit)))
        {
            step = first.Begin - kind.TravelFrom(place)[kind.Places[first.Window]];
        }

        route.DepartureTime = At(step);
        foreach (var visit in visits)
        {
            var arrival = step + kind.TravelFrom(place)[kind.Places[visit.Window]];
            (place, step) = (kind.Places[visit.Window], visit.End);
            route.Stops.Add(
                new Stop
                {
                    Place = problem.Places[place].Id,
                    Hotspot = HotspotOf(visit.Window),
                    ArrivalTime = arrival < visit.Begin ? At(arrival) : null,
                    StartTime = At(visit.Begin),
                    EndTime = At(visit.End),
                }
            );
        }

        route.ReturnTime = At(step + kind.TravelFrom(place)[kind.EndPlace]);
        return route;
    }

    private IEnumerable<LeftOut> Outweighed(List<StepRoute> routes) =>
        kind
            .Hotspots.Order()
            .Select(hotspot => coverage.Hotspots[hotspot].Id)
            .Except(routes.SelectMany(route => route.Visits).Select(visit => HotspotOf(visit.Window)))
            .Except(coverage.PastVisits().Select(stop => stop.Hotspot))
            .Select(id => new LeftOut { Id = id, Reason = LeftOutReason.Outweighed });

    private string HotspotOf(int window) => coverage.Hotspots[kind.Hotspots[window]].Id;

    private Timestamp At(int step) => network.TimeOf(step);
}
