namespace Patrol.Benchmarks;

/// <summary>Branch-and-price, forced on fleets that the flow could solve, and then on mixed fleets.</summary>
internal static class FleetBenchmark
{
    private const int Seeds = 5;

    public static async Task RunAsync()
    {
        Console.WriteLine("| Problem | Plan | Bound | Gap | Seconds |\n|---|---|---|---|---|");
        foreach (var name in (string[])["coverage-300", "coverage-500"])
        {
            var problem = Reference.Read(name).Problem;
            Console.WriteLine((await problem.SolveAsync("branch-and-price")).Row($"`{name}`"));
        }

        for (var seed = 1; seed <= Seeds; seed++)
        {
            Console.WriteLine((await new Scattered(seed).MixedFleet().SolveAsync()).Row($"Mixed fleet, seed {seed}"));
        }
    }
}
