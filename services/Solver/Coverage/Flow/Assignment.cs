using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Patrol.Solver.Coverage.Flow;

/// <summary>
/// A most gainful assignment of nodes' exits to nodes' entries, over links that may be added at any time.
/// </summary>
/// <remarks>
/// A node whose exit is assigned to its own entry is not visited. <see cref="Home"/> is an entry that takes one exit
/// for each unit, and a start is an exit that is assigned once for each unit there. The prices keep every link's slack,
/// <c>EntryPrice(to) - ExitPrice(from) - gain</c>, at zero or more, and at zero where assigned, which proves the
/// assignment best over the links so far.
/// </remarks>
internal sealed class Assignment
{
    /// <summary>The entry of node 0, whose exit is the first start.</summary>
    public const int Home = 0;

    private const long Unreached = long.MaxValue;

    private readonly List<int> homebound = [];
    private readonly DistanceQueue queue = new();
    private readonly Stack<int> level = new();
    private readonly List<int> reachedEntries = [];
    private readonly List<int> scannedExits = [];
    private Entry[] entries;
    private Exit[] exits;

    public Assignment(int capacity) => (entries, exits) = (new Entry[capacity], new Exit[capacity]);

    public int NodeCount { get; private set; }

    public ref long EntryPrice(int node) => ref entries[node].Price;

    public ref long ExitPrice(int node) => ref exits[node].Price;

    /// <summary>The node whose exit is assigned to a node's entry.</summary>
    public int Before(int node) => entries[node].Before;

    /// <summary>The node to whose entry a node's exit is assigned. Not for starts.</summary>
    public int After(int node) => exits[node].After;

    public Span<Link> LinksFrom(int node) => CollectionsMarshal.AsSpan(exits[node].Links);

    public long Slack(int from, in Link link) => entries[link.To].Price - exits[from].Price - link.Gain;

    /// <summary>Adds a node that is not visited and has no links.</summary>
    public int AddNode(long price)
    {
        if (NodeCount == entries.Length)
        {
            Array.Resize(ref entries, 2 * NodeCount);
            Array.Resize(ref exits, 2 * NodeCount);
        }

        entries[NodeCount] = new Entry
        {
            Price = price,
            Before = NodeCount,
            Distance = Unreached,
        };
        exits[NodeCount] = new Exit
        {
            Price = price,
            After = NodeCount,
            Distance = Unreached,
            Links = new List<Link>(16),
        };
        return NodeCount++;
    }

    /// <summary>Adds a link. If its slack is negative, call <see cref="Repair"/> before anything else.</summary>
    /// <returns>Its index among the node's links.</returns>
    public int AddLink(int from, Link link)
    {
        exits[from].Links.Add(link);
        return exits[from].Links.Count - 1;
    }

    public void Assign(int from, int to) => (exits[from].After, entries[to].Before) = (to, from);

    /// <summary>Sets an exit's price to the highest that its links allow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Tighten(int node)
    {
        var price = long.MaxValue;
        foreach (ref readonly var link in LinksFrom(node))
        {
            price = Math.Min(price, entries[link.To].Price - link.Gain);
        }

        exits[node].Price = price;
    }

    public void AddUnit(int start) => Augment(start, Home);

    /// <summary>Restores optimality after links were added to one node, which is not a start.</summary>
    public void Repair(int node)
    {
        var price = exits[node].Price;
        Tighten(node);
        if (exits[node].Price < price)
        {
            if (exits[node].After == Home)
            {
                homebound.Remove(node);
            }

            Augment(node, exits[node].After);
        }
    }

    /// <summary>
    /// Moves every price halfway to the lowest that it could be. Prices at either extreme leave whole trees of links
    /// without slack, so that many absent links look worth having and each repair searches far.
    /// </summary>
    public void CenterPrices(int startCount)
    {
        var unreachable = AddNode(0);
        for (var start = 0; start < startCount; start++)
        {
            Scan(start, unreachable, 0, unreachable);
        }

        Reprice(Search(unreachable), halvings: 1);
        NodeCount--;
    }

    /// <summary>Assigns a free exit along the path of least slack to a free entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Augment(int from, int goal)
    {
        Scan(from, goal, 0, goal);
        Search(goal);
        for (int entry = goal, exit = -1; exit != from; entry = exits[exit].ReachedBy)
        {
            exit = entries[entry].ReachedFrom;
            Assign(exit, entry);
            if (entry == Home)
            {
                homebound.Add(exit);
            }

            if (exit != from && exits[exit].ReachedBy == Home)
            {
                homebound.Remove(exit);
            }
        }

        Reprice(entries[goal].Distance, halvings: 0);
    }

    /// <summary>
    /// Dijkstra's search, which takes entries at the current distance from a stack and skips the queue.
    /// </summary>
    /// <returns>The distance of the last entry settled.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Search(int goal)
    {
        var distance = 0L;
        while (distance < entries[goal].Distance)
        {
            if (!level.TryPop(out var entry))
            {
                if (!queue.TryDequeue(out entry, out var queued) || queued >= entries[goal].Distance)
                {
                    break;
                }

                if (queued > entries[entry].Distance)
                {
                    continue;
                }

                distance = queued;
            }

            foreach (
                var exit in entry == Home
                    ? CollectionsMarshal.AsSpan(homebound)
                    : new Span<int>(ref entries[entry].Before)
            )
            {
                if (exits[exit].Distance == Unreached)
                {
                    Scan(exit, entry, distance, goal);
                }
            }
        }

        return distance;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(int node, int reachedBy, long distance, int goal)
    {
        ref var exit = ref exits[node];
        (exit.Distance, exit.ReachedBy) = (distance, reachedBy);
        scannedExits.Add(node);
        var all = entries;
        var (offset, cutoff) = (distance - exit.Price, all[goal].Distance);
        foreach (ref readonly var link in CollectionsMarshal.AsSpan(exit.Links))
        {
            ref var entry = ref all[link.To];
            var through = offset + entry.Price - link.Gain;
            if (through < Math.Min(entry.Distance, cutoff))
            {
                if (entry.Distance == Unreached)
                {
                    reachedEntries.Add(link.To);
                }

                (entry.Distance, entry.ReachedFrom) = (through, node);
                if (through == distance)
                {
                    level.Push(link.To);
                }
                else
                {
                    queue.Enqueue(link.To, through);
                }
            }
        }
    }

    /// <summary>
    /// Raises the price of all that is nearer than the radius by the difference, and clears the search.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reprice(long radius, int halvings)
    {
        foreach (var node in CollectionsMarshal.AsSpan(reachedEntries))
        {
            entries[node].Price += Math.Max(0, radius - entries[node].Distance) >> halvings;
            entries[node].Distance = Unreached;
        }

        foreach (var node in CollectionsMarshal.AsSpan(scannedExits))
        {
            exits[node].Price += (radius - exits[node].Distance) >> halvings;
            exits[node].Distance = Unreached;
        }

        reachedEntries.Clear();
        scannedExits.Clear();
        queue.Clear();
        level.Clear();
    }

    private struct Entry
    {
        public long Price;
        public long Distance;
        public int Before;
        public int ReachedFrom;
    }

    private struct Exit
    {
        public long Price;
        public long Distance;
        public int After;
        public int ReachedBy;
        public List<Link> Links;
    }
}

/// <summary>A way into a node, whose stay begins at a step and gains so much by its end.</summary>
internal record struct Link(int To, int Begin, long Gain);
