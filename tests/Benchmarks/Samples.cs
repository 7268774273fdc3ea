namespace Patrol.Benchmarks;

internal static class Samples
{
    public static double Percentile(this IReadOnlyCollection<double> samples, double percent) =>
        samples.Order().ElementAt(Math.Max(0, (int)Math.Ceiling(samples.Count * percent / 100) - 1));

    public static double Median(this IReadOnlyCollection<double> samples) => samples.Percentile(50);

    /// <summary>The median, then the range.</summary>
    public static string Spread(this IReadOnlyCollection<double> samples, string format) =>
        $"{samples.Median().ToString(format)} ({samples.Min().ToString(format)} to {samples.Max().ToString(format)})";
}
