using Patrol.Network.Roads;

namespace Patrol.Network.Routing;

/// <summary>
/// Makes a problem on a road map self-contained: a matrix for its travel, and street names for its places.
/// </summary>
internal static class RoadTravel
{
    public static Problem Resolve(Problem problem, RoadAtlas atlas, CancellationToken cancellation)
    {
        var meters = problem.Travel.RoadMap.SnapMetersOrDefault;
        var anchors = problem.Places.Select(place => atlas.Snap(place.Location, meters)).ToArray();
        var matrix = new Matrix { Rows = { Rows(atlas.Graph, anchors, cancellation) } };
        var resolved = problem.Clone();
        resolved.Travel = new Travel { Matrix = matrix };
        foreach (var (place, anchor) in resolved.Places.Zip(anchors))
        {
            if (place.DisplayName.Length == 0)
            {
                place.DisplayName = atlas.NameOf(place.Location);
            }

            if (anchor is null)
            {
                matrix.Unreachable[place.Id] = atlas.WhyUnreachable(place.Location, meters);
            }
        }

        return resolved;
    }

    private static Matrix.Types.Row[] Rows(RoadGraph graph, Anchor?[] anchors, CancellationToken cancellation)
    {
        var rows = new Matrix.Types.Row[anchors.Length];
        var options = new ParallelOptions { CancellationToken = cancellation };
        Parallel.For(0, anchors.Length, options, () => new RoadSearch(graph), FillRow, _ => { });
        return rows;

        RoadSearch FillRow(int from, ParallelLoopState loop, RoadSearch search)
        {
            if (anchors[from] is { } source)
            {
                search.StartAt(source);
            }

            var seconds = anchors.Select(
                (target, to) =>
                    to == from ? 0
                    : anchors[from] is null || target is null ? double.PositiveInfinity
                    : RoadSearch.WholeSeconds(search.MillisecondsTo(target))
            );
            rows[from] = new Matrix.Types.Row { Seconds = { seconds } };
            return search;
        }
    }
}
