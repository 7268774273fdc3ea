namespace Patrol.V1;

public partial class Problem
{
    internal const int CurrentFormatVersion = 1;

    /// <summary>The model's name as commands and docs spell it, such as "watch-tours".</summary>
    internal string ModelName => Descriptor.FindFieldByNumber((int)ModelCase).Name.Replace('_', '-');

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
