namespace Patrol.Contracts;

/// <summary>The stable names of errors. Programs match on these, so one is never renamed.</summary>
internal static class Reasons
{
    public const string InvalidField = "INVALID_FIELD";
    public const string FileNotFound = "FILE_NOT_FOUND";
    public const string UnreadableFile = "UNREADABLE_FILE";
    public const string AmbiguousFile = "AMBIGUOUS_FILE";
    public const string NoIncidents = "NO_INCIDENTS";
    public const string OffTheMap = "OFF_THE_MAP";
    public const string UnknownZone = "UNKNOWN_ZONE";
    public const string TooLarge = "TOO_LARGE";
    public const string Unsupported = "UNSUPPORTED";
}
