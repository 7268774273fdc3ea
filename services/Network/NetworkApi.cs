using Grpc.Core;
using Patrol.Contracts;
using Patrol.Network.Roads;
using Patrol.Network.Routing;
using Patrol.Network.TimeSpace;
using Patrol.Storage;

namespace Patrol.Network;

internal sealed class NetworkApi(FileSource files) : NetworkService.NetworkServiceBase
{
    private const int ArcsPerMessage = 10_000;

    private readonly AtlasCache atlases = new(files);

    public override Task<DescribeMapResponse> DescribeMap(DescribeMapRequest request, ServerCallContext context) =>
        Task.FromResult(atlases.Get(request.Map, context.CancellationToken).Describe());

    public override Task<FindNearestRoadResponse> FindNearestRoad(
        FindNearestRoadRequest request,
        ServerCallContext context
    )
    {
        var faults = new Faults();
        faults.Location(
            "location",
            request.Location ?? throw new InputException(Reasons.InvalidField, "Give a location.")
        );
        faults.ThrowIfAny();
        var nearest = atlases.Get(request.Map, context.CancellationToken).Nearest(request.Location);
        return Task.FromResult(
            new FindNearestRoadResponse
            {
                Location = new Location
                {
                    Latitude = nearest.Position.Latitude,
                    Longitude = nearest.Position.Longitude,
                },
                Meters = nearest.Meters,
            }
        );
    }

    public override Task<Problem> ResolveTravel(ResolveTravelRequest request, ServerCallContext context)
    {
        ProblemRules.Validate(request.Problem);
        return Task.FromResult(
            request.Problem.Travel.RoadMap is { } map
                ? RoadTravel.Resolve(
                    request.Problem,
                    atlases.Get(map, context.CancellationToken),
                    context.CancellationToken
                )
                : request.Problem
        );
    }

    public override Task<TimeSpaceNetwork> BuildTimeSpaceNetwork(
        BuildTimeSpaceNetworkRequest request,
        ServerCallContext context
    )
    {
        ProblemRules.Validate(request.Problem);
        return Task.FromResult(TimeSpaceBuilder.Build(request.Problem, context.CancellationToken));
    }

    public override async Task ListArcs(
        ListArcsRequest request,
        IServerStreamWriter<ListArcsResponse> responseStream,
        ServerCallContext context
    )
    {
        ProblemRules.Validate(request.Problem);
        var network = TimeSpaceBuilder.Build(request.Problem, context.CancellationToken);
        foreach (var arcs in ArcLister.List(request.Problem, network).Chunk(ArcsPerMessage))
        {
            await responseStream.WriteAsync(new ListArcsResponse { Arcs = { arcs } }, context.CancellationToken);
        }
    }

    public override Task<TracePathsResponse> TracePaths(TracePathsRequest request, ServerCallContext context)
    {
        var atlas = atlases.Get(request.Map, context.CancellationToken);
        return Task.FromResult(
            new TracePathsResponse { Paths = { PathTracer.Trace(atlas, request, context.CancellationToken) } }
        );
    }

    public override Task<DrawStreetsResponse> DrawStreets(DrawStreetsRequest request, ServerCallContext context)
    {
        var atlas = atlases.Get(request.Map, context.CancellationToken);
        return Task.FromResult(new DrawStreetsResponse { Streets = { atlas.Draw(request.Box ?? new Box()) } });
    }
}
