using Google.Protobuf.WellKnownTypes;

namespace Patrol.V1;

public partial class Plan
{
    internal const int CurrentFormatVersion = 1;
}

public partial class Route
{
    /// <summary>The places that the unit is at, from its start place to its end place, pair by pair.</summary>
    internal IEnumerable<Leg> Legs(Unit unit)
    {
        string[] places = [unit.StartPlace, .. Stops.Select(stop => stop.Place), unit.EndPlaceOrDefault];
        return places.Zip(places.Skip(1), (from, to) => new Leg { FromPlace = from, ToPlace = to });
    }
}

public partial class Stop
{
    internal Timestamp ArrivalOrStartTime => ArrivalTime ?? StartTime;
}
