using Grpc.Core;
using Patrol.Contracts;

namespace Patrol.Dispatch.Planning;

/// <summary>A shift to plan from an agency's files. Each unit starts and ends at one of the stations.</summary>
/// <param name="Stations">One without a location is put on the road nearest the middle of the incidents.</param>
internal sealed record ShiftOrder(
    IReadOnlyList<string> IncidentFiles,
    ReadOptions Reading,
    RoadMap Map,
    IReadOnlyList<Place> Stations,
    IReadOnlyList<Unit> Units,
    HotspotOptions Hotspots
);

/// <summary>A plan, its self-contained problem, and what is known of where that came from.</summary>
internal sealed record Solution(Problem Problem, Plan Plan, RoadMap? Map, Backdrop Backdrop);

/// <summary>Takes a problem one way through the services: Ingest, Network, Solver, Reporting.</summary>
internal sealed class PlanningPipeline(
    ServiceClients services,
    Action<PlanningStep> report,
    CancellationToken cancellation
)
{
    private const double MapMarginMeters = 1_500;

    private CallOptions Call => new(cancellationToken: cancellation);

    public async Task<Solution> PlanAsync(ShiftOrder order, SolveOptions options)
    {
        var map = await services.Network.DescribeMapAsync(new() { Map = order.Map }, Call);
        report(new MapRead(map));
        var stations = new Stations(services.Network, order.Map, Call);
        await stations.CheckAsync(order.Stations);

        var read = await services.Ingest.ReadIncidentsAsync(
            new()
            {
                Files = { order.IncidentFiles },
                Options = order.Reading,
                Extent = map.Extent,
                BeforeTime = order.Units.Min(unit => unit.StartTime),
            },
            Call
        );
        report(new IncidentsRead(read.Summaries));

        var draft = await services.Ingest.DraftCoverageAsync(
            new()
            {
                Incidents = read.Incidents,
                Zone = order.Reading.Zone,
                Stations = { await stations.PlaceAsync(order.Stations, read.Incidents, report) },
                Units = { order.Units },
                Options = order.Hotspots,
            },
            Call
        );
        report(new HotspotsFound(draft));

        var problem = draft.Problem.Clone();
        problem.Travel = new Travel { RoadMap = order.Map };
        var solution = await SolveAsync(problem, options);
        return solution with
        {
            Backdrop = new Backdrop { Evidence = draft.Evidence, Files = { read.Summaries } },
        };
    }

    public async Task<Solution> SolveAsync(Problem problem, SolveOptions options)
    {
        var resolved = await ResolveAsync(problem);
        var network = await services.Network.BuildTimeSpaceNetworkAsync(new() { Problem = resolved }, Call);
        var plan = await services.Solver.SolveAsync(
            new()
            {
                Problem = resolved,
                Options = options,
                Network = network,
            },
            Call
        );
        return new Solution(resolved, plan, problem.Travel.RoadMap, new Backdrop());
    }

    public async Task<Verdict> CheckAsync(Problem problem, Plan plan) =>
        await services.Solver.CheckPlanAsync(new() { Problem = await ResolveAsync(problem), Plan = plan }, Call);

    public async Task<IAsyncEnumerable<ListArcsResponse>> ListArcsAsync(Problem problem) =>
        services
            .Network.ListArcs(new() { Problem = await ResolveAsync(problem) }, Call)
            .ResponseStream.ReadAllAsync(cancellation);

    public async Task<Measures> MeasureAsync(Solution solution) =>
        await services.Reporting.MeasurePlanAsync(new() { Problem = solution.Problem, Plan = solution.Plan }, Call);

    public async Task<RenderReportResponse> RenderAsync(Solution solution)
    {
        var (problem, plan, map, backdrop) = (solution.Problem, solution.Plan, solution.Map, solution.Backdrop.Clone());
        if (map is not null)
        {
            var legs = problem
                .Coverage.Fleet()
                .Join(plan.Routes, unit => unit.Name, route => route.Unit, (unit, route) => route.Legs(unit.Unit));
            var traced = await services.Network.TracePathsAsync(
                new()
                {
                    Map = map,
                    Places = { problem.Places },
                    Legs = { legs.SelectMany(route => route) },
                },
                Call
            );
            var drawn = await services.Network.DrawStreetsAsync(
                new() { Map = map, Box = Around(problem.Places) },
                Call
            );
            backdrop.Paths.AddRange(traced.Paths);
            backdrop.Streets.AddRange(drawn.Streets);
        }

        return await services.Reporting.RenderReportAsync(
            new()
            {
                Problem = problem,
                Plan = plan,
                Backdrop = backdrop,
            },
            Call
        );
    }

    /// <summary>A box with room for any screen's shape around the places.</summary>
    private static Box Around(IEnumerable<Place> places)
    {
        var box = Box.Inverted();
        foreach (var place in places)
        {
            box.Include(place.Location.Latitude, place.Location.Longitude);
        }

        return box.Widened(MapMarginMeters + (Earth.Meters(box.South, box.West, box.North, box.East) / 2));
    }

    private async Task<Problem> ResolveAsync(Problem problem)
    {
        if (problem.Travel?.RoadMap is null)
        {
            return problem;
        }

        var resolved = await services.Network.ResolveTravelAsync(new() { Problem = problem }, Call);
        report(new TravelResolved(resolved));
        return resolved;
    }
}
