using Patrol.Contracts;
using Patrol.Network.Osm;
using Patrol.Network.Routing;
using Rank = Patrol.V1.Street.Types.Rank;

namespace Patrol.Network.Roads;

/// <summary>A map that has been read: its graph, and the questions that go by position.</summary>
internal sealed class RoadAtlas
{
    private const double OwnStreetMeters = 150;
    private const double CrossStreetMeters = 120;
    private const double ClosureMeters = 50;
    private const int MostDrawnSegments = 60_000;

    private readonly RoadIndex index;

    // The graph without closures. Places snap to this, so that closing a road never moves one to a handier street.
    private readonly RoadGraph open;

    private RoadAtlas(RoadGraph graph, RoadGraph open, RoadIndex index) =>
        (Graph, this.open, this.index) = (graph, open, index);

    public RoadGraph Graph { get; }

    private bool HasNetwork => Enumerable.Range(0, Graph.Segments.Length).Any(Graph.IsSegmentConnected);

    public static RoadAtlas Read(OsmFile file, bool privateRoads, CancellationToken cancellation)
    {
        var graph = new RoadGraph(RoadLayout.Read(file, new CarRules(privateRoads), cancellation));
        return new RoadAtlas(graph, graph, new RoadIndex(graph)) is { HasNetwork: true } atlas
            ? atlas
            : throw new InputException(
                Reasons.UnreadableFile,
                $"{file.Name} has no road that a car can drive along and get back to. Export a larger area."
            );
    }

    /// <summary>The same map without the segment nearest to each of some locations.</summary>
    public RoadAtlas Closing(IEnumerable<Location> closures)
    {
        int SegmentAt(Location at) =>
            index.NearestWithin(ClosureMeters, PositionOf(at), _ => true)?.Segment
            ?? throw new InputException(
                Reasons.OffTheMap,
                $"The closure at {at.Latitude},{at.Longitude} is not within {ClosureMeters} m of a road. Move it onto the road."
            );

        return new RoadAtlas(Graph.Closing(closures.Select(SegmentAt)), open, index) is { HasNetwork: true } atlas
            ? atlas
            : throw new InputException(
                Reasons.OffTheMap,
                "The closures leave no road that a car can drive along and get back to."
            );
    }

    public DescribeMapResponse Describe() =>
        new()
        {
            Extent = index.Extent(),
            RoadMeters = Graph.Segments.Sum(segment => segment.Meters),
            ConnectedMeters = Graph
                .Segments.Where((_, i) => Graph.IsSegmentConnected(i))
                .Sum(segment => segment.Meters),
            TurnRestrictions = Graph.Turns.RestrictionCount,
        };

    /// <summary>The nearest point of the connected network, however far.</summary>
    public RoadPoint Nearest(Location location) => index.Nearest(PositionOf(location), Graph.IsSegmentConnected)!.Value;

    /// <summary>
    /// Where a car stands for a location, or null if the connected network is not within the distance.
    /// </summary>
    public Anchor? Snap(Location location, double meters) =>
        index.NearestWithin(meters, PositionOf(location), open.IsSegmentConnected) is { } point
        && new Anchor(Graph, open, point) is { Exits.Length: > 0 } anchor
            ? anchor
            : null;

    public string WhyUnreachable(Location location, double meters)
    {
        if (index.NearestWithin(meters, PositionOf(location), open.IsSegmentConnected) is not null)
        {
            return "A closed road cuts it off.";
        }

        var connected = $"the connected road network is {Words.Distance(Nearest(location).Meters)} away";
        return index.NearestWithin(meters, PositionOf(location), _ => true) is null
            ? $"No road that a car may drive is within {Words.Distance(meters)}; {connected}."
            : $"A car cannot get both to and from the roads within {Words.Distance(meters)}; {connected}.";
    }

    /// <summary>
    /// The nearest named street and the nearest that crosses or meets it, or nothing where none is named.
    /// </summary>
    public string NameOf(Location location)
    {
        string Nearest(double meters, string other) =>
            index.NearestWithin(meters, PositionOf(location), s => StreetOf(s).Length > 0 && StreetOf(s) != other)
                is { } point
                ? StreetOf(point.Segment)
                : "";

        var street = Nearest(OwnStreetMeters, "");
        return Nearest(CrossStreetMeters, street) is { Length: > 0 } cross ? $"{street} & {cross}" : street;
    }

    public IEnumerable<Street> Draw(Box box)
    {
        var inside = Graph
            .Segments.Where(segment =>
                Graph.ShapeOf(segment).ToArray().Any(point => box.Contains(point.Latitude, point.Longitude))
            )
            .ToList();
        var least = new[] { Rank.Local, Rank.Main }.FirstOrDefault(
            rank => inside.Count(segment => segment.Road.Rank >= rank) <= MostDrawnSegments,
            Rank.Highway
        );
        return inside
            .Where(segment => segment.Road.Rank >= least)
            .Select(segment => new Street
            {
                Rank = segment.Road.Rank,
                Name = segment.Road.Name,
                Line = PathTracer.LineThrough(Graph.ShapeOf(segment)),
            });
    }

    private static Position PositionOf(Location location) => new(location.Latitude, location.Longitude);

    private string StreetOf(int segment) => Graph.Segments[segment].Road.Name;
}
