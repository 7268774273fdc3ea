namespace Patrol.Network.Roads;

/// <summary>
/// The roads as a plain directed graph whose paths are exactly the legal drives. A junction where every turn is
/// allowed is one vertex. Any other has a vertex for each edge into it, with just the turns allowed from that edge.
/// </summary>
internal sealed class RoadGraph
{
    private const double LongestEdgeMilliseconds = 1e8;

    private readonly Dictionary<int, List<int>> splitJunctions = [];
    private readonly bool[] connected;
    private readonly int junctionCount;

    public RoadGraph(RoadLayout layout)
        : this([.. layout.Segments], [.. layout.Points], new TurnRules(layout), layout.JunctionCount, []) { }

    private RoadGraph(Segment[] segments, Position[] points, TurnRules turns, int junctionCount, HashSet<int> closed)
    {
        (Segments, Points, Turns, this.junctionCount) = (segments, points, turns, junctionCount);
        var edges = Enumerable.Range(0, 2 * Segments.Length);
        Milliseconds = [.. edges.Select(edge => closed.Contains(edge >> 1) ? -1 : TimeAlong(edge))];
        Heads = new int[Milliseconds.Length];

        var vertexCount = junctionCount;
        List<(int Vertex, int Edge)> arcs = [];
        foreach (var edge in edges.Where(IsOpen))
        {
            var (tail, head) = (Turns.Head(edge ^ 1), Turns.Head(edge));
            if (Turns.IsFree(tail))
            {
                arcs.Add((tail, edge));
            }

            Heads[edge] = Turns.IsFree(head) ? head : vertexCount++;
            if (!Turns.IsFree(head))
            {
                splitJunctions.TryAdd(head, []);
                splitJunctions[head].Add(Heads[edge]);
                arcs.AddRange(
                    Turns
                        .Leaving(head)
                        .ToArray()
                        .Where(next => IsOpen(next) && Turns.Allows(edge, next))
                        .Select(next => (Heads[edge], next))
                );
            }
        }

        Edges = new Adjacency(vertexCount, arcs);
        connected = MainComponent.Of(this);
    }

    public Segment[] Segments { get; }

    public Position[] Points { get; }

    public TurnRules Turns { get; }

    /// <summary>By vertex, the edges that a car there may take.</summary>
    public Adjacency Edges { get; }

    /// <summary>By edge, the vertex that it leads to.</summary>
    public int[] Heads { get; }

    /// <summary>By edge, the time that it takes; negative if it is closed.</summary>
    public int[] Milliseconds { get; }

    public RoadGraph Closing(IEnumerable<int> segments) => new(Segments, Points, Turns, junctionCount, [.. segments]);

    public bool IsOpen(int edge) => Milliseconds[edge] >= 0;

    /// <summary>Whether a car can get from an edge to the main network, and back onto the edge.</summary>
    public bool IsConnected(int edge) => IsOpen(edge) && connected[Heads[edge]] && TailsOf(edge).Any();

    public bool IsVertexConnected(int vertex) => connected[vertex];

    public bool IsSegmentConnected(int segment) => IsConnected(2 * segment) || IsConnected((2 * segment) + 1);

    /// <summary>The vertices of the main network from which a car may take an edge.</summary>
    public IEnumerable<int> TailsOf(int edge)
    {
        var junction = Turns.Head(edge ^ 1);
        return splitJunctions
            .GetValueOrDefault(junction, [junction])
            .Where(vertex => connected[vertex] && Edges[vertex].Contains(edge));
    }

    public ReadOnlySpan<Position> ShapeOf(in Segment segment) =>
        Points.AsSpan(segment.FirstPoint..(segment.LastPoint + 1));

    private int TimeAlong(int edge)
    {
        var segment = Segments[edge >> 1];
        var kmh = (edge & 1) == 0 ? segment.Road.ForwardKmh : segment.Road.BackwardKmh;
        return kmh > 0 ? (int)Math.Min(Math.Round(segment.Meters * 3600 / kmh), LongestEdgeMilliseconds) : -1;
    }
}
