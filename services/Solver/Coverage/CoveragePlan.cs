namespace Patrol.Solver.Coverage;

/// <summary>A unit's stay in a window, from one step to another.</summary>
internal readonly record struct Visit(int Window, int Begin, int End);

/// <summary>The visits of one of the units that set out from a start.</summary>
internal sealed record StepRoute(int Start, List<Visit> Visits);

/// <summary>Writes routes in steps as a plan in places and times.</summary>
internal static class CoveragePlan
{
    /// <summary>A plan that claims only to be feasible. Units beyond the routes given stay idle.</summary>
    public static Plan Of(Problem problem, TimeSpaceNetwork network, List<StepRoute> routes)
    {
        var kind = network.Kinds[0];
        var byStart = routes.ToLookup(route => route.Start, route => route.Visits);
        var byUnit = kind
            .Starts.SelectMany(
                (start, index) =>
                    start
                        .Units.Zip(byStart[index].Concat(Enumerable.Repeat<List<Visit>>([], start.Units.Count)))
                        .Select(pair => RouteOf(problem, network, pair.First, start, pair.Second))
            )
            .ToDictionary(route => route.Unit);
        return new Plan
        {
            Status = PlanStatus.Feasible,
            Objective = Sums.Tidy(Worth(network, routes)),
            Routes = { problem.Coverage.Fleet().Select(unit => byUnit[unit.Name]) },
            LeftOut = { network.Impossible, Outweighed(problem, kind, routes) },
        };
    }

    public static double Worth(TimeSpaceNetwork network, List<StepRoute> routes) =>
        network.MinutesPerStep
        * routes
            .SelectMany(route => route.Visits)
            .Sum(visit => network.Kinds[0].Weights[visit.Window] * (visit.End - visit.Begin));

    private static Route RouteOf(
        Problem problem,
        TimeSpaceNetwork network,
        string unit,
        UnitNetwork.Types.Start start,
        List<Visit> visits
    )
    {
        var kind = network.Kinds[0];
        var route = new Route { Unit = unit };
        if (visits.Count == 0 && start.Place == kind.EndPlace)
        {
            return route;
        }

        // The unit stays at its station for as long as it can, and after that waits where it is going.
        var (place, step) = (start.Place, start.Step);
        if (visits is [var first, ..])
        {
            step = first.Begin - kind.TravelFrom(place)[kind.Places[first.Window]];
        }

        route.DepartureTime = network.TimeOf(step);
        foreach (var visit in visits)
        {
            var arrival = step + kind.TravelFrom(place)[kind.Places[visit.Window]];
            (place, step) = (kind.Places[visit.Window], visit.End);
            route.Stops.Add(
                new Stop
                {
                    Place = problem.Places[place].Id,
                    Hotspot = problem.Coverage.Hotspots[kind.Hotspots[visit.Window]].Id,
                    ArrivalTime = arrival < visit.Begin ? network.TimeOf(arrival) : null,
                    StartTime = network.TimeOf(visit.Begin),
                    EndTime = network.TimeOf(visit.End),
                }
            );
        }

        route.ReturnTime = network.TimeOf(step + kind.TravelFrom(place)[kind.EndPlace]);
        return route;
    }

    private static IEnumerable<LeftOut> Outweighed(Problem problem, UnitNetwork kind, List<StepRoute> routes) =>
        kind
            .Hotspots.Except(routes.SelectMany(route => route.Visits).Select(visit => kind.Hotspots[visit.Window]))
            .Order()
            .Select(hotspot => new LeftOut
            {
                Id = problem.Coverage.Hotspots[hotspot].Id,
                Reason = LeftOutReason.Outweighed,
            });
}
