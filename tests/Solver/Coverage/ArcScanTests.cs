using CsCheck;
using Patrol.Network.TimeSpace;
using Patrol.Solver;
using Patrol.Solver.Coverage.Flow;

namespace Patrol.Tests.Solver.Coverage;

public class ArcScanTests
{
    [Fact]
    public void The_vector_loop_finds_exactly_the_arcs_that_the_plain_rule_does() =>
        Seeded.ForAll(Gen.Select(RandomProblems.Medium, Gen.Long[-300, 300].Array[361]), 60, test =>
        {
            var (network, prices) = (TimeSpaceBuilder.Build(test.Item1, default), test.Item2);
            var rule = network.ArcsOf(network.Kinds[0]);
            var scan = new ArcScan(rule, new WholeWeights(rule.Weights, 90).Values, rule.MayLeaveEarly);
            var (windows, bar) = (Enumerable.Range(0, rule.WindowCount).ToList(), prices[^1]);
            windows.ForEach(j =>
                (scan.Least[j], scan.Most[j], scan.Closing[j]) = (prices[j], prices[120 + j], 20 * prices[240 + j])
            );

            foreach (var from in windows)
            {
                var plain = windows.Where(to =>
                    scan.Slopes[to] > 0
                    && rule.Between(from, to) is { } arc
                    && (
                        arc.Leave == rule.Closes[from]
                            ? scan.Closing[from]
                            : scan.Most[from] + (scan.Slopes[from] * arc.Leave)
                    ) - (scan.Least[to] + (scan.Slopes[to] * arc.Begin))
                        > bar
                );

                Assert.Equal(plain, Scanned(scan, from, rule.Places[from], bar));
            }
        });

    private static IEnumerable<int> Scanned(ArcScan scan, int from, int place, long bar)
    {
        var travel = scan.NewTravelBuffer();
        scan.Spread(place, scan.FirstAfter(from), travel);
        for (var to = scan.FirstAfter(from); (to = scan.Next(from, to, bar, travel)) >= 0; to++)
        {
            yield return to;
        }
    }
}
