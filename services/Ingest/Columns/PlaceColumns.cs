using Patrol.Ingest.Values;

namespace Patrol.Ingest.Columns;

/// <summary>Finds where incidents happened. A header is believed only if the values under it are degrees.</summary>
internal static class PlaceColumns
{
    public static Column? Latitude(Column[] columns) => Best(columns, 90, IsLatitude, 'y');

    /// <summary>Of several, the one next to the latitude, so that the two describe one point.</summary>
    public static Column? Longitude(Column[] columns, Column? latitude) =>
        Best([.. columns.OrderBy(column => Math.Abs(column.Index - (latitude?.Index ?? 0)))], 180, IsLongitude, 'x');

    public static Column? Pair(Column[] columns) =>
        columns.FirstOrDefault(column =>
            column.Mostly(text => CellText.Pair(text) is { Latitude: >= -90 and <= 90, Longitude: >= -180 and <= 180 })
        );

    /// <summary>A column that is named like a coordinate and holds numbers too large for degrees.</summary>
    public static Column? Projected(Column[] columns) =>
        columns.FirstOrDefault(column =>
            (IsLatitude(column) || column.Mentions("northing") || column.Words is [['y', ..], ..] and not ["year", ..])
            && column.Mostly(text => CellText.Number(text) is < -180 or > 180)
        );

    private static bool IsLatitude(Column column) =>
        column.Says("lat", "breite") || column.Mentions("latitud", "breitengrad");

    private static bool IsLongitude(Column column) =>
        column.Says("lon", "lng", "long", "lange", "laenge") || column.Mentions("longitud", "langengrad");

    private static Column? Best(Column[] columns, double limit, Func<Column, bool> isNamed, char axis)
    {
        bool InRange(string text) => Math.Abs(CellText.Degrees(text) ?? double.NaN) <= limit;
        bool IsAxis(Column column) =>
            column.Says($"{axis}")
            || (column.Words is [var word, ..] && word[0] == axis && column.Mentions("coord", "wgs"));

        return columns.FirstOrDefault(column => isNamed(column) && column.Mostly(InRange))
            ?? columns.FirstOrDefault(column =>
                IsAxis(column) && column.Mostly(text => InRange(text) && text.AsSpan().ContainsAny('.', ','))
            )
            ?? columns.FirstOrDefault(column =>
                isNamed(column) && !column.Mostly(text => CellText.Degrees(text) is not null)
            );
    }
}
