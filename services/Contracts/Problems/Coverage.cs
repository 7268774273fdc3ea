using Google.Protobuf.WellKnownTypes;

namespace Patrol.V1;

public partial class Coverage
{
    internal TimeSpan TimeStepOrDefault => TimeStep?.ToTimeSpan() ?? TimeSpan.FromMinutes(1);

    internal TimeSpan MinDwellOrZero => MinDwell?.ToTimeSpan() ?? TimeSpan.Zero;

    /// <summary>When the first shift starts, which is also where steps are counted from.</summary>
    internal Timestamp StartTime => Units.Min(unit => unit.StartTime)!;

    internal Timestamp EndTime => Units.Max(unit => unit.EndTime)!;

    internal Dictionary<string, Replan.Types.Progress> ProgressByUnit() =>
        (Replan?.Units ?? []).ToDictionary(unit => unit.Unit);

    /// <summary>The fixed stops that covered a hotspot.</summary>
    internal IEnumerable<Stop> PastVisits() =>
        (Replan?.Units ?? []).SelectMany(unit => unit.Past?.Stops ?? []).Where(stop => stop.Hotspot.Length > 0);

    /// <summary>Every unit by name, in order, with each count spelt out.</summary>
    internal IEnumerable<(string Name, Unit Unit)> Fleet() =>
        Units.SelectMany(unit => unit.Names().Select(name => (name, unit)));
}

public partial class Unit
{
    internal string EndPlaceOrDefault => EndPlace.Length > 0 ? EndPlace : StartPlace;

    internal double TravelFactorOrDefault => HasTravelFactor ? TravelFactor : 1;

    internal IEnumerable<string> Names() => HasCount ? Enumerable.Range(1, Count).Select(n => $"{Id}-{n}") : [Id];
}

public partial class Hotspot
{
    internal double WeightOrDefault => HasWeight ? Weight : 1;
}
