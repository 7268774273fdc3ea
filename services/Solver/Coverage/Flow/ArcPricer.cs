using System.Runtime.CompilerServices;
using Patrol.Contracts;

namespace Patrol.Solver.Coverage.Flow;

/// <summary>Looks at every arc without storing any, and picks each window's few best successors.</summary>
/// <remarks>When the deadline passes, the windows not yet reached get none.</remarks>
internal sealed class ArcPricer
{
    private const int SeedsPerWindow = 20;
    private const int AdmittedPerWindow = 8;

    private readonly CoverageFlow flow;
    private readonly ArcRule rule;
    private readonly Deadline deadline;
    private readonly ArcScan prices;
    private readonly int[][] windowsByPlace;

    public ArcPricer(CoverageFlow flow, Deadline deadline)
    {
        (this.flow, rule, this.deadline) = (flow, flow.Rule, deadline);
        prices = new ArcScan(rule, flow.Weights, rule.MayLeaveEarly);
        windowsByPlace =
        [
            .. Enumerable
                .Range(0, rule.WindowCount)
                .Where(window => flow.Weights[window] > 0)
                .GroupBy(window => rule.Places[window])
                .Select(windows => windows.ToArray()),
        ];
    }

    /// <summary>For each window, those that a unit can begin to cover soonest after its close.</summary>
    public int[][] LeastWasteful()
    {
        // With time itself as the price, an arc scores minus the steps that it wastes.
        var clock = new ArcScan(rule, [.. flow.Weights.Select(weight => Math.Min(weight, 1))], leaveEarly: false);
        for (var window = 0; window < rule.WindowCount; window++)
        {
            clock.Closing[window] = rule.Closes[window];
        }

        return Best(clock, SeedsPerWindow, -UnitNetwork.Never, Thrift);
    }

    /// <summary>For each window, those whose arcs most exceed what the flow's prices allow for.</summary>
    public int[][] Underpriced()
    {
        for (var window = 0; window < rule.WindowCount; window++)
        {
            (prices.Least[window], prices.Most[window]) = flow.PriceBounds(window);
            prices.Closing[window] = flow.ClosingPrice(window);
        }

        return Best(prices, AdmittedPerWindow, flow.ChangePrice, Excess);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Thrift(int from, int to, long travel) => -Math.Max(rule.Opens[to] - rule.Closes[from], travel);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Excess(int from, int to, long travel) => flow.Excess(from, to, rule.Between(from, to)!.Value);

    private int[][] Best(ArcScan scan, int count, long bar, Func<int, int, long, long> score)
    {
        var best = new int[rule.WindowCount][];
        Array.Fill(best, []);
        var travel = scan.NewTravelBuffer();
        foreach (var windows in windowsByPlace)
        {
            scan.Spread(rule.Places[windows[0]], windows.Min(scan.FirstAfter), travel);
            foreach (var from in windows)
            {
                if (deadline.HasPassed)
                {
                    return best;
                }

                best[from] = BestFrom(from, scan, travel, count, bar, score);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] BestFrom(
        int from,
        ArcScan scan,
        long[] travel,
        int count,
        long bar,
        Func<int, int, long, long> score
    )
    {
        Span<int> best = stackalloc int[count];
        Span<long> scores = stackalloc long[count];
        var found = 0;
        for (var to = scan.FirstAfter(from); (to = scan.Next(from, to, bar, travel)) >= 0; to++)
        {
            var value = score(from, to, travel[to]);
            if (value > bar)
            {
                found = Math.Min(found + 1, count);
                var rank = found - 1;
                for (; rank > 0 && scores[rank - 1] < value; rank--)
                {
                    (best[rank], scores[rank]) = (best[rank - 1], scores[rank - 1]);
                }

                (best[rank], scores[rank]) = (to, value);
                bar = found == count ? scores[^1] : bar;
            }
        }

        return best[..found].ToArray();
    }
}
