namespace Patrol.V1;

public partial class MapExtent
{
    /// <summary>The difference between the numbers of a cell and of the one north of it.</summary>
    internal const long RowStride = 1L << 32;

    internal static long CellOf(double latitude, double longitude, double cellDegrees) =>
        ((long)((latitude + 90) / cellDegrees) * RowStride) + (long)((longitude + 180) / cellDegrees);
}
