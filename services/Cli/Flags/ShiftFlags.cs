using System.CommandLine;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;
using Patrol.Contracts;

namespace Patrol.Cli.Flags;

/// <summary>Who works, from where, and when.</summary>
internal sealed partial class ShiftFlags(Command command)
{
    private const int DefaultUnits = 4;
    private const double DefaultHours = 8;
    private const double LongestHours = 168;

    private readonly Option<Location?> station = command.Parsed(
        "--station",
        "LAT,LON",
        "Where the units start and end. Default: the middle of the incidents.",
        "a latitude and a longitude, such as 38.9195,-77.0370",
        text =>
            text.Trim('(', ')').Split(',').Select(FlagKinds.NumberOf).ToList() is [{ } latitude, { } longitude]
                ? new Location { Latitude = latitude, Longitude = longitude }
                : null
    );

    private readonly Option<int?> units = command.Whole(
        "--units",
        $"How many units work the shift. Default: {DefaultUnits}."
    );

    private readonly Option<string?> start = command.Text(
        "--start",
        "WHEN",
        "The shift's local start: 2026-01-09T14:00, or 14:00 for the next. Default: the next hour."
    );

    private readonly Option<double?> hours = command.Number(
        "--hours",
        $"The hours that elapse in the shift. Default: {DefaultHours}."
    );
    private readonly Option<string?> end = command.Text(
        "--end",
        "WHEN",
        "The shift's end by the clock, such as 06:00, in place of --hours."
    );

    private readonly Option<double?> travelFactor = command.Number(
        "--travel-factor",
        "Multiplies driving times at the speed limit, to allow for traffic. Default: 1."
    );

    public (Place Station, Unit Unit) Read(ParseResult parsed, DateTimeZone zone, Terminal terminal)
    {
        T Default<T>(string flag, T value)
        {
            terminal.Note("default", $"{flag} {value}");
            return value;
        }

        var now = Instant.FromDateTimeOffset(terminal.Clock.GetUtcNow()).InZone(zone);
        var nextHour = now.PlusNanoseconds(
            NodaConstants.NanosecondsPerHour - (now.NanosecondOfDay % NodaConstants.NanosecondsPerHour)
        );
        var first = parsed.GetValue(start) is { } text ? Moment("--start", text, now, terminal) : nextHour;
        if (parsed.GetValue(start) is null)
        {
            Default("--start", first.ToString("uuuu-MM-dd'T'HH:mm", null));
        }

        var last = (parsed.GetValue(end), parsed.GetValue(hours)) switch
        {
            ({ }, { }) => throw Bad("Give --hours or --end, not both."),
            ({ } clock, _) => Moment("--end", clock, first, terminal),
            (_, var given) => first + Duration.FromHours(Length(given ?? Default("--hours", DefaultHours))),
        };
        Length((last - first).TotalHours);

        var place = new Place { Id = "station", Location = parsed.GetValue(station) };
        var unit = new Unit
        {
            Id = "car",
            Count = parsed.GetValue(units) ?? Default("--units", DefaultUnits),
            StartPlace = place.Id,
            EndPlace = place.Id,
            StartTime = first.ToInstant().ToTimestamp(),
            EndTime = last.ToInstant().ToTimestamp(),
        };
        parsed.IfGiven(travelFactor, factor => unit.TravelFactor = factor);
        if (unit.Count is < 1 or > CoverageRules.MostUnits)
        {
            throw Bad($"--units {unit.Count} is not between 1 and {CoverageRules.MostUnits:N0}.");
        }

        var words = new LocalWords(zone, unit.StartTime, unit.EndTime);
        terminal.Note("shift", $"{words.Span} in {zone.Id}, {Words.Count(unit.Count, "unit")}");
        if (words.ClocksChange)
        {
            var advice = parsed.GetValue(end) is null ? " To end it by the clock, use --end." : "";
            terminal.Warn(
                $"The clocks change during this shift, which lasts {Words.Span((last - first).ToTimeSpan())}.{advice}"
            );
        }

        return (place, unit);
    }

    private static double Length(double hours) =>
        hours is >= 1.0 / 60 and <= LongestHours
            ? hours
            : throw Bad($"The shift would last {hours:0.##} hours. It needs from a minute to {LongestHours} hours.");

    /// <summary>
    /// A local date and time, the same with an offset, or a time of day, which means the next after some moment.
    /// </summary>
    private static ZonedDateTime Moment(string flag, string text, ZonedDateTime after, Terminal terminal)
    {
        var match = DateTimeOffsetParts().Match(text.Trim());
        var time = Times.TimeOfDay(match.Groups["time"].Value);
        var date =
            !match.Groups["date"].Success && time is not null
                ? ParseResult<LocalDate>.ForValue(after.Date.PlusDays(time.Value > after.TimeOfDay ? 0 : 1))
                : LocalDatePattern.Iso.Parse(match.Groups["date"].Value);
        var offset = OffsetPattern.GeneralInvariantWithZ.Parse(match.Groups["offset"].Value);
        if (
            time is null
            || !date.Success
            || date.Value.Year is < 1901 or > 2998
            || offset.Success != match.Groups["offset"].Success
        )
        {
            throw Bad(
                $"{flag} {Words.Quote(text)} is not a date and time such as 2026-01-09T14:00, or a time such as 14:00."
            );
        }

        var local = date.Value + time.Value;
        if (offset.Success)
        {
            return local.WithOffset(offset.Value).InZone(after.Zone);
        }

        var found = after.Zone.MapLocal(local);
        if (found.Count == 2)
        {
            terminal.Warn(
                $"{flag} {text} comes twice as the clocks go back. Taking the first; for the second, add {found.Last().Offset:m}."
            );
        }

        return found.Count > 0
            ? found.First()
            : throw Bad(
                $"{flag} {text} never comes in {after.Zone.Id}: the clocks skip from {found.EarlyInterval.IsoLocalEnd:HH:mm} to "
                    + $"{found.LateInterval.IsoLocalStart:HH:mm}. Choose a time outside that."
            );
    }

    private static InputException Bad(string message) => new(Reasons.InvalidField, message);

    [GeneratedRegex(@"^(?:(?<date>\d{4}-\d\d-\d\d)[T ])?(?<time>\d?\d:\d\d)(?::00)?(?<offset>Z|[+-]\d\d(?::\d\d)?)?$")]
    private static partial Regex DateTimeOffsetParts();
}
