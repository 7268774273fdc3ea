using NodaTime;
using NodaTime.Text;
using Patrol.Contracts;
using Patrol.Ingest.Columns;
using Patrol.Ingest.Tables;
using Patrol.Ingest.Values;

namespace Patrol.Ingest.Reading;

/// <summary>When an incident happened: at a second, or within so many seconds after it.</summary>
internal readonly record struct IncidentTime(long UnixSeconds, int RangeSeconds, bool DateOnly);

/// <summary>Reads the time of a table's current row.</summary>
/// <remarks>
/// A local time that the clocks skipped moves forward by the skip, and one that they repeated is the earlier. Neither
/// is off by more than an hour, which the profiles smooth over anyway.
/// </remarks>
internal sealed class RowTimes
{
    private readonly CsvTable table;
    private readonly ColumnChoice columns;
    private readonly DateTimeZone zone;
    private readonly bool ignoreOffsets;
    private readonly bool dayFirst;
    private readonly string? orderNotice;
    private readonly bool wholeHours;
    private readonly bool datesHoldTimes;
    private int dateOnlyRows;
    private int offsetRows;

    public RowTimes(CsvTable table, ColumnChoice columns, ReadOptions options, DateTimeZone zone)
    {
        (this.table, this.columns, this.zone, ignoreOffsets) = (table, columns, zone, options.IgnoreOffsets);
        (dayFirst, orderNotice) =
            options.DateOrder == DateOrder.Unspecified
                ? DateOrderEvidence.Settle(
                    table,
                    columns.Date,
                    timed: columns.Time is not null || TimeColumns.HoldsTimes(columns.Date)
                )
                : (options.DateOrder == DateOrder.DayFirst, null);
        wholeHours = columns.Time is { } time && TimeColumns.HoldsWholeHours(time);

        // The sample may be all that the first day of a sorted file holds, so it takes the whole file to say "no
        // times".
        datesHoldTimes = columns.Time is null && (TimeColumns.HoldsTimes(columns.Date) || ClocksVary());
    }

    public DropReason Read(out IncidentTime time)
    {
        time = default;
        var dateText = table[columns.Date.Index];
        if (CellText.IsBlank(dateText) || (columns.Time is not null && CellText.IsBlank(table[columns.Time.Index])))
        {
            return DropReason.NoTime;
        }

        if (DateText.Parse(dateText, dayFirst) is not { } stamp)
        {
            return DropReason.UnreadableTime;
        }

        if (IsPlaceholder(stamp))
        {
            return DropReason.NoTime;
        }

        if (!datesHoldTimes)
        {
            var clock = columns.Time is null ? null : ClockText.Parse(table[columns.Time.Index], wholeHours);
            if (columns.Time is not null && clock is null)
            {
                return DropReason.UnreadableTime;
            }

            stamp = new Stamp(LocalDateOf(stamp), clock);
        }

        dateOnlyRows += stamp.Clock is null ? 1 : 0;
        offsetRows += stamp.Clock?.OffsetSeconds is null ? 0 : 1;
        var start = UnixSeconds(stamp);
        var range =
            stamp.Clock is null ? NodaConstants.SecondsPerDay - 1
            : wholeHours ? NodaConstants.SecondsPerHour - 1
            : 0;
        var end = DateText.Parse(table[columns.End?.Index ?? -1], dayFirst) is { } last ? UnixSeconds(last) : start;
        time = new IncidentTime(start, (int)Math.Clamp(end - start, range, int.MaxValue), stamp.Clock is null);
        return DropReason.Unspecified;
    }

    public string InWords(IncidentTime time)
    {
        var local = Instant.FromUnixTimeSeconds(time.UnixSeconds).InZone(zone).LocalDateTime;
        return time.DateOnly ? LocalDatePattern.Iso.Format(local.Date) : LocalDateTimePattern.GeneralIso.Format(local);
    }

    public IEnumerable<string> Notices()
    {
        if (orderNotice is not null)
        {
            yield return orderNotice;
        }

        if (dateOnlyRows > 0)
        {
            yield return $"No time of day in {Words.Count(dateOnlyRows, "row")}: each counts evenly over its day. "
                + "If a column has the time, name it with `time_column`.";
        }

        if (offsetRows > 0 && !ignoreOffsets)
        {
            yield return $"Times carry offsets, and were converted to {zone.Id}. If they are really local, set `ignore_offsets`.";
        }
    }

    // Where databases and spreadsheets count from, and so what they write for "no date".
    private static bool IsPlaceholder(Stamp stamp) => stamp.Date is { Year: 1900 or 1970, DayOfYear: 1 };

    /// <summary>The day meant by a date whose own time is a dummy: local midnight, perhaps written in UTC.</summary>
    private LocalDate LocalDateOf(Stamp stamp) =>
        stamp.Clock is { Seconds: > 0, OffsetSeconds: not null }
            ? Instant.FromUnixTimeSeconds(UnixSeconds(stamp)).InZone(zone).Date
            : stamp.Date;

    private long UnixSeconds(Stamp stamp)
    {
        var local = stamp.Date.AtMidnight().PlusSeconds(stamp.Clock?.Seconds ?? 0);
        return (
            !ignoreOffsets && stamp.Clock?.OffsetSeconds is { } offset
                ? local.WithOffset(Offset.FromSeconds(offset)).ToInstant()
                : zone.AtLeniently(local).ToInstant()
        ).ToUnixTimeSeconds();
    }

    private bool ClocksVary()
    {
        HashSet<int> clocks = [];
        while (clocks.Count <= 2 && table.Next())
        {
            clocks.Add(DateText.Parse(table[columns.Date.Index], dayFirst)?.Clock?.Seconds ?? 0);
        }

        table.Rewind();
        return clocks.Count > 2;
    }
}
