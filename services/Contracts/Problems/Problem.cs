using Google.Protobuf.Collections;
using Google.Protobuf.WellKnownTypes;
using Patrol.Contracts;

namespace Patrol.V1;

public partial class Problem
{
    internal const int CurrentFormatVersion = 1;

    /// <summary>The model's name as commands and docs spell it, such as "watch-tours".</summary>
    internal string ModelName => Descriptor.FindFieldByNumber((int)ModelCase).Name.Replace('_', '-');

    // From here to the stations, what coverage and deployment have alike.
    internal RepeatedField<Hotspot> Hotspots => Coverage?.Hotspots ?? Deployment.Hotspots;

    internal TimeSpan TimeStep => (Coverage?.TimeStep ?? Deployment?.TimeStep)?.ToTimeSpan() ?? CoverageRules.UsualStep;

    internal IEnumerable<(Timestamp Start, Timestamp End)> Shifts =>
        Coverage?.Units.Select(unit => (unit.StartTime, unit.EndTime))
        ?? Deployment.Shifts.Select(shift => (shift.StartTime, shift.EndTime));

    /// <summary>When the first shift starts, which is also where steps are counted from.</summary>
    internal Timestamp StartTime => Shifts.Min(shift => shift.Start)!;

    internal Timestamp EndTime => Shifts.Max(shift => shift.End)!;

    internal IEnumerable<string> UnitNames =>
        Coverage?.Fleet().Select(unit => unit.Name) ?? Deployment.Fleet().Select(unit => unit.Name);

    /// <summary>The ids of the places where units may start or end.</summary>
    internal IEnumerable<string> StationIds =>
        Coverage?.Units.SelectMany(unit => new[] { unit.StartPlace, unit.EndPlaceOrDefault }).Distinct()
        ?? Deployment.Stations.Select(station => station.Place);

    internal Dictionary<string, int> PlaceIndexes() => Places.Index().ToDictionary(p => p.Item.Id, p => p.Index);
}

public partial class Place
{
    internal string Name => DisplayName.Length > 0 ? DisplayName : Id;
}

public partial class RoadMap
{
    internal double SnapMetersOrDefault => HasSnapMeters ? SnapMeters : 250;
}
