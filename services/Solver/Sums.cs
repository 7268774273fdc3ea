using System.Globalization;

namespace Patrol.Solver;

internal static class Sums
{
    /// <summary>Drops the noise that adding many decimals in binary leaves in the last digits.</summary>
    public static double Tidy(double sum) =>
        double.Parse(sum.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
