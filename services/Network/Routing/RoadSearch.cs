using Patrol.Network.Roads;

namespace Patrol.Network.Routing;

/// <summary>
/// Dijkstra's search from one anchor, run only as far as the targets asked about so far require. Not thread-safe.
/// </summary>
internal sealed class RoadSearch(RoadGraph graph)
{
    private const long Unreached = long.MaxValue / 2;
    private const int FromSource = -1;

    private readonly long[] times = new long[graph.Edges.KeyCount];
    private readonly (int Vertex, int Edge)[] parents = new (int, int)[graph.Edges.KeyCount];
    private readonly PriorityQueue<int, long> queue = new();
    private Anchor? source;

    public static int WholeSeconds(long milliseconds) => (int)((milliseconds + 999) / 1000);

    public void StartAt(Anchor anchor)
    {
        source = anchor;
        Array.Fill(times, Unreached);
        queue.Clear();
        foreach (var exit in anchor.Exits)
        {
            Reach(exit.Vertex, exit.Milliseconds, FromSource, exit.Edge);
        }
    }

    public long MillisecondsTo(Anchor target) => Arrival(target).Milliseconds;

    /// <summary>
    /// The edges driven to a target. The first and last are driven in part where an anchor lies on them.
    /// </summary>
    public List<int> EdgesTo(Anchor target)
    {
        var (_, vertex, edge) = Arrival(target);
        List<int> edges = [edge];
        for (; vertex != FromSource; vertex = parents[vertex].Vertex)
        {
            edges.Add(parents[vertex].Edge);
        }

        edges.RemoveAll(step => step == Ramp.NoEdge);
        edges.Reverse();
        return edges;
    }

    private (long Milliseconds, int Vertex, int Edge) Arrival(Anchor target)
    {
        (long Milliseconds, int, int) best = (Unreached, FromSource, Ramp.NoEdge);
        foreach (var entry in target.Entries)
        {
            foreach (var exit in source!.Exits)
            {
                var ahead =
                    entry.Edge != Ramp.NoEdge && entry.Edge == exit.Edge
                        ? exit.Milliseconds + entry.Milliseconds - graph.Milliseconds[entry.Edge]
                        : -1;
                best = ahead >= 0 && ahead <= best.Milliseconds ? (ahead, FromSource, entry.Edge) : best;
            }

            Settle(entry.Vertex);
            var around = times[entry.Vertex] + entry.Milliseconds;
            best = around < best.Milliseconds ? (around, entry.Vertex, entry.Edge) : best;
        }

        return best;
    }

    private void Settle(int goal)
    {
        while (queue.TryPeek(out var vertex, out var time) && time < times[goal])
        {
            queue.Dequeue();
            if (time == times[vertex])
            {
                foreach (var edge in graph.Edges[vertex])
                {
                    Reach(graph.Heads[edge], time + graph.Milliseconds[edge], vertex, edge);
                }
            }
        }
    }

    private void Reach(int vertex, long time, int parent, int edge)
    {
        if (time < times[vertex])
        {
            (times[vertex], parents[vertex]) = (time, (parent, edge));
            queue.Enqueue(vertex, time);
        }
    }
}
