using NodaTime;
using Patrol.Ingest.Columns;
using Patrol.Ingest.Tables;
using Patrol.Ingest.Values;

namespace Patrol.Ingest.Reading;

/// <summary>
/// Reads one table, and accounts for every row: each becomes an incident or is dropped for one reason.
/// </summary>
internal sealed class IncidentReader
{
    private const DropReason Kept = DropReason.Unspecified;

    private readonly CsvTable table;
    private readonly ColumnChoice columns;
    private readonly RowTimes times;
    private readonly IncidentWeights weights;
    private readonly FileSummary summary;

    public IncidentReader(CsvTable table, ReadOptions options, DateTimeZone zone, IncidentWeights weights)
    {
        (this.table, this.weights, columns) = (table, weights, new ColumnChoice(table, options));
        times = new RowTimes(table, columns, options, zone);
        summary = new FileSummary
        {
            File = table.Name,
            Columns = columns.Headers(),
            Zone = zone.Id,
        };
    }

    public FileSummary ReadInto(IncidentSieve sieve, CancellationToken cancellation)
    {
        var dropped = new SortedDictionary<DropReason, FileSummary.Types.Dropped>();
        while (table.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            summary.Rows++;
            var reason = ReadRow(sieve);
            if (reason == Kept)
            {
                summary.UsedRows++;
            }
            else if (dropped.TryGetValue(reason, out var rows))
            {
                rows.Rows++;
            }
            else
            {
                dropped[reason] = new FileSummary.Types.Dropped
                {
                    Reason = reason,
                    Rows = 1,
                    FirstRow = table.Row,
                };
            }
        }

        summary.Dropped.AddRange(dropped.Values);
        summary.Notices.AddRange(times.Notices());
        return summary;
    }

    private DropReason ReadRow(IncidentSieve sieve)
    {
        if (table.HasExtraCells)
        {
            return DropReason.ExtraCells;
        }

        if (ReadPlace(out var latitude, out var longitude) is not Kept and var noPlace)
        {
            return noPlace;
        }

        if (times.Read(out var time) is not Kept and var noTime)
        {
            return noTime;
        }

        summary.UsableRows++;
        (summary.Box ??= Box.Inverted()).Include(latitude, longitude);
        summary.FirstUsable ??= new FileSummary.Types.Sample
        {
            Row = table.Row,
            Latitude = latitude,
            Longitude = longitude,
            LocalTime = times.InWords(time),
        };
        return weights.Of(Cell(columns.Weight), Cell(columns.Type), table.HasDecimalCommas) switch
        {
            null => DropReason.UnreadableWeight,
            0 => DropReason.ZeroWeight,
            { } weight => sieve.Offer(Cell(columns.Id), latitude, longitude, time, weight),
        };
    }

    private DropReason ReadPlace(out double latitude, out double longitude)
    {
        var (first, second) = (columns.Location ?? columns.Latitude, columns.Location ?? columns.Longitude);
        (latitude, longitude) = columns.Location is null
            ? (CellText.Degrees(Cell(first)) ?? double.NaN, CellText.Degrees(Cell(second)) ?? double.NaN)
            : CellText.Pair(Cell(first)) ?? (double.NaN, double.NaN);

        // Exports fill in what they do not know with zeros, minus ones, or runs of 7, 8 or 9 that are off the globe.
        return CellText.IsBlank(Cell(first))
            || CellText.IsBlank(Cell(second))
            || (latitude, longitude) is (0, _) or (-1, -1) or (_, 0) or (_, > 777 and < 1000)
                ? DropReason.NoLocation
            : Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 180 ? Kept
            : DropReason.UnreadableLocation;
    }

    private ReadOnlySpan<char> Cell(Column? column) => table[column?.Index ?? -1];
}
