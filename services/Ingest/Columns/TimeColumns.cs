using Patrol.Ingest.Values;

namespace Patrol.Ingest.Columns;

/// <summary>Finds when incidents happened, in preference to when they were reported or their records changed.</summary>
internal static class TimeColumns
{
    private const int Bookkeeping = -2;

    public static bool HoldsDates(Column column) => column.Mostly(text => StampOf(text) is not null);

    public static Column? Date(Column[] columns) =>
        columns.Where(IsDated).OrderByDescending(Preference).ThenByDescending(HoldsTimes).FirstOrDefault();

    /// <summary>A column with the time of day, where the dates have none, or all have the same dummy one.</summary>
    public static Column? TimeOfDay(Column[] columns, Column date) =>
        HoldsTimes(date)
            ? null
            : columns
                .Where(column => column != date && Preference(column) >= Math.Min(0, Preference(date)))
                .Where(column =>
                    column.Says("hour", "hrmn", "ora", "tijd")
                    || column.Mentions("time", "hora", "heure", "zeit", "stunde")
                )
                .Where(column => !column.Mentions("response", "elapsed", "duration", "minutes", "seconds"))
                .Where(column => column.Mostly(text => ClockText.Parse(text) is not null))
                .OrderByDescending(column => column.Words.Intersect(date.Words).Count())
                .ThenBy(HoldsWholeHours)
                .ThenByDescending(Preference)
                .FirstOrDefault();

    public static Column? End(Column[] columns, Column start) =>
        IsStart(start) ? columns.FirstOrDefault(column => IsEnd(column) && IsDated(column)) : null;

    /// <summary>
    /// Whether bare numbers are hours. As hours and minutes, they would all fall just after midnight.
    /// </summary>
    public static bool HoldsWholeHours(Column column) =>
        column.Mostly(text => text.Length <= 2 && CellText.Number(text) <= 24)
        && column.Samples.All(text => text.Length <= 2);

    /// <summary>Whether the dates come with times that say something.</summary>
    public static bool HoldsTimes(Column column)
    {
        // A bare date that was turned into UTC lands on one of two hours, by the season.
        var clocks = column.Samples.Select(text => StampOf(text)?.Clock).OfType<Clock>().Distinct().ToList();
        return clocks switch
        {
            [] or [{ Seconds: 0 }] => false,
            { Count: <= 2 } when column.Samples.Count >= 20 => !clocks.All(c =>
                c.OffsetSeconds == 0 && c.Seconds % 3600 == 0
            ),
            _ => true,
        };
    }

    private static Stamp? StampOf(string text) =>
        DateText.Parse(text, dayFirst: true) ?? DateText.Parse(text, dayFirst: false);

    // An id can look like a spreadsheet's serial date, so a bare number counts only under a header that says "date".
    private static bool IsDated(Column column) =>
        HoldsDates(column)
        && (
            column.Mentions("dat", "time", "fecha", "zeit", "when", "occur")
            || !column.Mostly(text => CellText.Number(text) is not null)
        );

    private static bool IsStart(Column column) =>
        column.Says("start", "begin", "from", "fr", "first", "inicio", "debut", "von");

    private static bool IsEnd(Column column) =>
        column.Says("end", "to", "until", "last", "fim", "fin", "bis") && !column.Mentions("updat", "modif", "edit");

    private static int Preference(Column column) =>
        IsEnd(column)
        || column.Says("dob")
        || column.Mentions("updat", "modif", "edit", "clos", "clear", "birth", "arrest", "arriv")
            ? Bookkeeping
        : column.Mentions("report", "rpt", "receiv", "enter", "creat", "regist", "dispatch") ? -1
        : IsStart(column)
        || column.Mentions("occ", "ocorr", "incident", "crash", "accident", "collision", "offen", "event")
            ? 1
        : 0;
}
