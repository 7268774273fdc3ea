namespace Patrol.Benchmarks;

/// <summary>The whole command on real cities, from starting the process to the last file. Needs GNU time.</summary>
internal static class CityBenchmark
{
    private const int Runs = 5;

    private static readonly (string City, string[] Files, string Station, string Start, string Zone)[] Cities =
    [
        (
            "porto-alegre",
            ["crashes-2013.csv", "crashes-2014.csv"],
            "-30.0460,-51.2090",
            "2015-01-09T14:00",
            "America/Sao_Paulo"
        ),
        (
            "washington-dc",
            ["burglaries-2019-2025.csv", "assaults-2019-2025.csv"],
            "38.9195,-77.0370",
            "2025-01-10T22:00",
            "America/New_York"
        ),
    ];

    public static async Task RunAsync()
    {
        Console.WriteLine(
            "| City | Seconds | Peak MB | Plan | Shift at hotspots | Sites visited |\n|---|---|---|---|---|---|"
        );
        var folder = Directory.CreateTempSubdirectory("patrol-benchmark-");
        foreach (var (city, files, station, start, zone) in Cities)
        {
            List<double> seconds = [],
                megabytes = [];
            var plan = new Plan();
            for (var run = 0; run < Runs; run++)
            {
                var (output, log) = await Programs.RunAsync(
                    "/usr/bin/time",
                    [
                        "-f",
                        "%e %M",
                        Programs.Patrol,
                        "plan",
                        "coverage",
                        .. files.Select(file => Checkout.Shared($"data/{city}/{file}")),
                        "--roads",
                        Checkout.Shared($"data/{city}/roads.osm.pbf"),
                        "--station",
                        station,
                        "--units",
                        "6",
                        "--start",
                        start,
                        "--hours",
                        "8",
                        "--zone",
                        zone,
                        "--out",
                        folder.FullName,
                        "--json",
                    ]
                );
                var measured = log.TrimEnd().Split('\n')[^1].Split(' ');
                seconds.Add(double.Parse(measured[0]));
                megabytes.Add(double.Parse(measured[1]) / 1024);
                plan = Plan.Parser.ParseJson(output);
            }

            var stops = plan.Routes.SelectMany(route => route.Stops).ToList();
            Console.WriteLine(
                $"| {city} | {seconds.Spread("0.00")} | {megabytes.Max():0} | {plan.Status} "
                    + $"| {Words.Share(stops.Sum(stop => stop.EndTime.Since(stop.StartTime).TotalHours), 6 * 8)} | {stops.DistinctBy(stop => stop.Place).Count()} |"
            );
        }

        folder.Delete(recursive: true);
    }
}
