using System.Diagnostics;

namespace Patrol.Benchmarks;

/// <summary>
/// The default method beside the paper's heuristic, on the 32 sizes of the paper's design at its five budgets.
/// </summary>
internal static class DeploymentBenchmark
{
    public static async Task RunAsync()
    {
        var sizes =
            from shifts in (int[])[2, 4]
            from hotspots in (int[])[16, 32]
            from depots in (int[])[2, 3]
            from unitsPerDepot in (int[])[2, 3]
            from hotspotsPerStation in (int[])[8, 4]
            select (
                shifts,
                hotspots,
                depots,
                units: depots * unitsPerDepot,
                stations: shifts * hotspots / hotspotsPerStation
            );
        Console.WriteLine(
            "| Budget | Proved optimal | Mean gap | Worst gap | Mean gain on the heuristic | Worse than it | Mean seconds |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|");
        for (var percent = 20; percent <= 100; percent += 20)
        {
            List<(Plan Ours, Plan Paper)> runs = [];
            foreach (var (seed, size) in sizes.Index())
            {
                var problem = new Scattered(seed).Deployment(
                    size.shifts,
                    size.hotspots,
                    size.depots,
                    size.units,
                    size.stations
                );
                problem.Deployment.Budget *= percent / 100.0;
                runs.Add((await problem.SolveAsync(), await problem.SolveAsync("annealing")));
                Console.Error.WriteLine(runs[^1].Ours.Row($"{percent}% of {size}"));
            }

            Console.WriteLine(
                $"| {percent}% | {runs.Count(run => run.Ours.Status == PlanStatus.Optimal)} of {runs.Count} "
                    + $"| {runs.Average(run => run.Ours.Gap()):0.00}% | {runs.Max(run => run.Ours.Gap()):0.00}% "
                    + $"| {runs.Average(run => (100 * run.Ours.Objective / run.Paper.Objective) - 100):0.0}% "
                    + $"| {runs.Count(run => run.Ours.Objective < run.Paper.Objective)} "
                    + $"| {runs.Average(run => run.Ours.SolveDuration.TotalSeconds):0.0} |"
            );
        }
    }

    public static async Task RunWeekAsync()
    {
        var problem = new Scattered(1).Deployment(
            shifts: 21,
            hotspotsPerShift: 100,
            depotCount: 3,
            units: 12,
            temporaryStations: 12
        );
        problem.Deployment.Budget *= 0.4;
        Console.WriteLine("| Method | Plan | Bound | Gap | Seconds |\n|---|---|---|---|---|");
        Console.WriteLine((await problem.SolveAsync(seconds: 60)).Row("Default"));
        using var process = Process.GetCurrentProcess();
        var peak = process.PeakWorkingSet64 / 1e6;
        Console.WriteLine(
            $"\nPeak memory: {peak:N0} MB. The paper's heuristic: {(await problem.SolveAsync("annealing", 60)).Objective:N1}."
        );
    }
}
