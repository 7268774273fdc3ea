using System.Text.Json;

namespace Patrol.Benchmarks;

/// <summary>
/// The coverage solver beside LEMON's network simplex on the time-sections model, taking turns in one run.
/// </summary>
internal static class CoverageBenchmark
{
    private const int Rounds = 3;
    private const int WarmSolvesPerRound = 5;

    private static readonly string[] Problems = ["300", "500", "500-weighted", "1600-visits", "2000-weighted", "5000"];

    public static async Task RunAsync()
    {
        Console.WriteLine("| Problem | LEMON, ms | Patrol warm, ms | Times faster | Patrol cold, ms | Times faster |");
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach (var name in Problems.Select(size => $"coverage-{size}"))
        {
            var path = Checkout.Shared($"problems/{name}.json");
            var (problem, optimum) = Reference.Read(name);
            double Milliseconds(Plan plan) =>
                plan.Status == PlanStatus.Optimal && plan.Objective == optimum
                    ? 1000 * plan.SolveDuration.TotalSeconds
                    : throw new InvalidOperationException($"{name} gave {plan.Objective}, {plan.Status}.");

            List<double> peer = [],
                warm = [],
                cold = [];
            await problem.SolveAsync();
            for (var round = 0; round < Rounds; round++)
            {
                using var lemon = JsonDocument.Parse(
                    (await Programs.RunAsync(Checkout.Shared("peers/lemon"), "sections", path)).Output
                );
                peer.Add(1000 * lemon.RootElement.GetProperty("seconds").GetDouble());
                cold.Add(
                    Milliseconds(
                        Plan.Parser.ParseJson(
                            (await Programs.RunAsync(Programs.Patrol, "solve", path, "--json")).Output
                        )
                    )
                );
                for (var solve = 0; solve < WarmSolvesPerRound; solve++)
                {
                    warm.Add(Milliseconds(await problem.SolveAsync()));
                }
            }

            Console.WriteLine(
                $"| `{name}` | {peer.Spread("N0")} | {warm.Spread("N1")} | {peer.Median() / warm.Median():0.#} "
                    + $"| {cold.Spread("N0")} | {peer.Median() / cold.Median():0.#} |"
            );
        }
    }
}
