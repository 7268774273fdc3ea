using System.CommandLine;
using NodaTime;
using Patrol.Contracts;

namespace Patrol.Cli.Flags;

internal sealed class ReadFlags(Command command)
{
    private const string Header = "HEADER";

    private readonly Option<string?> zone = command.Text(
        "--zone",
        "ZONE",
        "The IANA time zone, such as America/Sao_Paulo."
    );
    private readonly Option<string?> weight = command.Text(
        "--weight-column",
        Header,
        "The column of a number that weighs each incident."
    );

    private readonly Option<string[]> typeWeights = command.With(
        new Option<string[]>("--type-weight")
        {
            HelpName = "TYPE=X",
            Description = "Weighs a type of incident; 0 leaves it out, and * is every other type. May be repeated.",
        }
    );

    private readonly Option<string?> latitude = command.Text("--latitude-column", Header, "The column of latitudes.");
    private readonly Option<string?> longitude = command.Text(
        "--longitude-column",
        Header,
        "The column of longitudes."
    );
    private readonly Option<string?> location = command.Text("--location-column", Header, "The column that has both.");
    private readonly Option<string?> date = command.Text(
        "--date-column",
        Header,
        "The column of dates, with or without times."
    );
    private readonly Option<string?> time = command.Text("--time-column", Header, "The column of times.");
    private readonly Option<string?> end = command.Text(
        "--end-column",
        Header,
        "The column where each range of time ends."
    );
    private readonly Option<string?> type = command.Text("--type-column", Header, "The column of incident types.");
    private readonly Option<string?> id = command.Text("--id-column", Header, "The column of incident ids.");

    private readonly Option<DateOrder?> dateOrder = command.Choice(
        "--date-order",
        "How to read 01/02/2024.",
        ("day-first", DateOrder.DayFirst),
        ("month-first", DateOrder.MonthFirst)
    );

    private readonly Option<bool> ignoreOffsets = command.Switch(
        "--ignore-offsets",
        "Read times as local, whatever offset they carry."
    );
    private readonly Option<string?> encoding = command.Text(
        "--encoding",
        "NAME",
        "The text's encoding, such as windows-1251."
    );

    public DateTimeZone? Zone(ParseResult parsed) =>
        parsed.GetValue(zone) is { Length: > 0 } name ? Zones.Find(name) : null;

    public ReadOptions Read(ParseResult parsed, DateTimeZone localZone)
    {
        string Text(Option<string?> flag) => parsed.GetValue(flag) ?? "";
        var options = new ReadOptions
        {
            Zone = localZone.Id,
            LatitudeColumn = Text(latitude),
            LongitudeColumn = Text(longitude),
            LocationColumn = Text(location),
            DateColumn = Text(date),
            TimeColumn = Text(time),
            EndColumn = Text(end),
            TypeColumn = Text(type),
            IdColumn = Text(id),
            WeightColumn = Text(weight),
            DateOrder = parsed.GetValue(dateOrder) ?? DateOrder.Unspecified,
            IgnoreOffsets = parsed.GetValue(ignoreOffsets),
            Encoding = Text(encoding),
        };
        foreach (var pair in parsed.GetValue(typeWeights) ?? [])
        {
            var split = pair.LastIndexOf('=');
            options.TypeWeight[pair[..Math.Max(0, split)]] = (
                split > 0 ? FlagKinds.NumberOf(pair[(split + 1)..]) : null
            )
                ?? throw new InputException(
                    Reasons.InvalidField,
                    $"--type-weight {Words.Quote(pair)} is not a type and a number, such as BURGLARY=2."
                );
        }

        return options;
    }
}
