using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Patrol.Contracts;

namespace Patrol.Solver.Coverage.Flow;

/// <summary>
/// The units' routes as an <see cref="Assignment"/>. Its nodes are the starts, then stretches of windows. A stretch is
/// covered by one unit at most, from when it arrives to the stretch's end. Each window begins as one stretch.
/// </summary>
internal sealed class CoverageFlow
{
    private const int None = -1;

    private readonly Assignment assignment;
    private readonly LegPrices legs;
    private readonly int startCount;
    private readonly List<Stretch> stretches = [];

    // By window, where its incoming links are, so that a cut can redirect them.
    private readonly List<(int From, int Index)>[]? incoming;

    public CoverageFlow(ArcRule rule, long[] weights, LegPrices legs, long changePrice)
    {
        (Rule, Weights, this.legs, ChangePrice, startCount) = (
            rule,
            weights,
            legs,
            changePrice,
            rule.Kind.Starts.Count
        );
        assignment = new Assignment(startCount + rule.WindowCount + 1);
        incoming = rule.MayLeaveEarly ? [.. weights.Select(_ => new List<(int, int)>())] : null;
        foreach (var start in rule.Kind.Starts)
        {
            stretches.Add(new Stretch(None, start.Step, start.Step, None));
            ConnectHome(assignment.AddNode(0));
        }

        for (var window = 0; window < rule.WindowCount; window++)
        {
            var node = AddStretch(new Stretch(window, rule.Opens[window], rule.Closes[window], None), 0);
            ConnectHome(node);
        }
    }

    public ArcRule Rule { get; }

    /// <summary>By window, what a step gains.</summary>
    public long[] Weights { get; }

    /// <summary>What a replan pays for a leg that the old plan lacks.</summary>
    public long ChangePrice { get; }

    /// <summary>Adds the first links, before there are units: from every start, and from each window's close.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Seed(int[][] successors)
    {
        // Latest first, so that each price is the most that a unit can still gain, and early searches head straight
        // home.
        for (var from = Rule.WindowCount - 1; from >= 0; from--)
        {
            var node = LastOf(from);
            var travel = Rule.Kind.TravelFrom(Rule.Places[from]);
            foreach (var to in successors[from])
            {
                Connect(node, to, Math.Max(Rule.Opens[to], Rule.Closes[from] + travel[Rule.Places[to]]));
            }

            assignment.Tighten(node);
            assignment.EntryPrice(node) = assignment.ExitPrice(node);
        }

        foreach (var (node, start) in Rule.Kind.Starts.Index())
        {
            for (var to = 0; to < Rule.WindowCount; to++)
            {
                if (Weights[to] > 0 && Rule.FromStart(start, to) is { } transit)
                {
                    Connect(node, to, transit.Begin);
                }
            }

            assignment.Tighten(node);
        }

        // Pricing takes every absent arc for a change, so the old plan's must be present.
        foreach (var (from, to) in legs.Kept.Where(leg => leg is { From: >= 0, To: >= 0 }))
        {
            if (Weights[to] > 0 && Rule.Between(from, to) is { } transit)
            {
                Branch(from, to, transit);
            }
        }
    }

    public void AddUnit(int start) => assignment.AddUnit(start);

    public void CenterPrices() => assignment.CenterPrices(startCount);

    /// <summary>Adds the arcs from each window to its successors, and keeps the flow optimal.</summary>
    /// <returns>Whether there were any.</returns>
    public bool Admit(int[][] successors, Deadline deadline)
    {
        var any = false;
        for (var from = 0; from < successors.Length; from++)
        {
            if (successors[from].Length > 0 && !deadline.HasPassed)
            {
                any = true;
                Admit(from, successors[from]);
            }
        }

        return any;
    }

    /// <summary>
    /// By how much an arc's gain exceeds what the prices allow for. Above the price of a change, the arc is worth
    /// having.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Excess(int from, int to, Transit transit)
    {
        var left = StretchAt(from, transit.Leave - 1);
        var leaving =
            stretches[left].Close == transit.Leave ? assignment.ExitPrice(left) : PriceAt(left, transit.Leave);
        return leaving - PriceAt(StretchAt(to, transit.Begin), transit.Begin);
    }

    /// <summary>The price of leaving a window at its close.</summary>
    public long ClosingPrice(int window) => assignment.ExitPrice(LastOf(window));

    /// <summary>
    /// Bounds on the price of being in a window at any step, less the window's weight times that step.
    /// </summary>
    public (long Least, long Most) PriceBounds(int window)
    {
        var (least, most) = (long.MaxValue, long.MinValue);
        for (var node = LastOf(window); node != None; node = stretches[node].Earlier)
        {
            (least, most) = (Math.Min(least, PriceAt(node, 0)), Math.Max(most, PriceAt(node, 0)));
        }

        return (least, most);
    }

    /// <summary>The routes that visit anything, earliest first, and then enough idle ones for every unit.</summary>
    public List<StepRoute> Routes() =>
        [
            .. Enumerable
                .Range(startCount, stretches.Count - startCount)
                .Where(node => assignment.Before(node) < startCount)
                .Select(first => new StepRoute(0, assignment.Before(first), VisitsFrom(first)))
                .OrderBy(route => route.Visits[0].Begin),
            .. Rule.Kind.Starts.SelectMany((start, index) => start.Units.Select(_ => new StepRoute(0, index, []))),
        ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Admit(int from, int[] successors)
    {
        foreach (var to in successors)
        {
            var transit = Rule.Between(from, to)!.Value;
            if (transit.Leave == Rule.Closes[from])
            {
                Connect(LastOf(from), to, transit.Begin);
            }
        }

        assignment.Repair(LastOf(from));
        foreach (var to in successors)
        {
            // A cut makes every later search longer, so it waits until the arc is sure to be needed.
            var transit = Rule.Between(from, to)!.Value;
            if (transit.Leave < Rule.Closes[from] && Excess(from, to, transit) > ChangePrice)
            {
                Branch(from, to, transit);
            }
        }
    }

    private void Branch(int from, int to, Transit transit)
    {
        var node = CutAt(from, transit.Leave);
        Connect(node, to, transit.Begin);
        assignment.Repair(node);
    }

    private List<Visit> VisitsFrom(int first)
    {
        List<Visit> visits = [];
        for (var node = first; node != Assignment.Home; node = assignment.After(node))
        {
            var (before, stretch) = (assignment.Before(node), stretches[node]);
            if (visits is [.., var last] && last.Window == stretch.Window)
            {
                visits[^1] = last with { End = stretch.Close };
                continue;
            }

            var place = before < startCount ? Rule.Kind.Starts[before].Place : Rule.Places[stretches[before].Window];
            var arrival = stretches[before].Close + Rule.Kind.TravelFrom(place)[Rule.Places[stretch.Window]];
            visits.Add(
                new Visit(stretch.Window, Rule.Places[stretch.Window], Math.Max(stretch.Open, arrival), stretch.Close)
            );
        }

        return visits;
    }

    /// <summary>
    /// The stretch that ends at a step, made by cutting one in two if need be. No slack or gain changes.
    /// </summary>
    private int CutAt(int window, int step)
    {
        var later = StretchAt(window, step - 1);
        var whole = stretches[later];
        if (whole.Close == step)
        {
            return later;
        }

        var earlier = AddStretch(whole with { Close = step }, PriceAt(later, step));
        stretches[later] = whole with { Open = step, Earlier = earlier };
        foreach (var (from, index) in incoming![window])
        {
            ref var link = ref assignment.LinksFrom(from)[index];
            if (link.To == later && link.Begin < step)
            {
                link = link with { To = earlier, Gain = link.Gain - (Weights[window] * (whole.Close - step)) };
                if (assignment.Before(later) == from)
                {
                    assignment.Assign(from, earlier);
                    assignment.Assign(earlier, later);
                }
            }
        }

        Connect(earlier, window, step);
        return earlier;
    }

    private int AddStretch(Stretch stretch, long price)
    {
        var node = assignment.AddNode(price);
        stretches.Add(stretch);
        assignment.AddLink(node, new Link(node, stretch.Close, 0));
        return node;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Connect(int from, int window, int begin)
    {
        var to = StretchAt(window, begin);
        var gain = (Weights[window] * (stretches[to].Close - begin)) - PriceOfLeg(from, window);
        var index = assignment.AddLink(from, new Link(to, begin, gain));
        incoming?[window].Add((from, index));
    }

    private void ConnectHome(int from) =>
        assignment.AddLink(from, new Link(Assignment.Home, 0, -PriceOfLeg(from, LegPrices.Home)));

    private long PriceOfLeg(int node, int to)
    {
        var from = node < startCount ? LegPrices.Start(node) : stretches[node].Window;
        return ChangePrice == 0 || from == to || legs.Keeps(from, to) ? 0 : ChangePrice;
    }

    private int LastOf(int window) => startCount + window;

    private int StretchAt(int window, int step)
    {
        var all = CollectionsMarshal.AsSpan(stretches);
        var node = LastOf(window);
        while (all[node].Open > step)
        {
            node = all[node].Earlier;
        }

        return node;
    }

    /// <summary>
    /// The price of being in a stretch at a step: its entry's, less what is still to be gained there.
    /// </summary>
    private long PriceAt(int node, int step) =>
        assignment.EntryPrice(node) - (Weights[stretches[node].Window] * (stretches[node].Close - step));

    private readonly record struct Stretch(int Window, int Open, int Close, int Earlier);
}
