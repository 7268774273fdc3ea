using System.CommandLine;

namespace Patrol.Cli.Flags;

internal static class GivenFlags
{
    /// <summary>
    /// Sets an optional field only if its flag was given, so that the service's own default holds otherwise.
    /// </summary>
    public static void IfGiven<T>(this ParseResult parsed, Option<T?> flag, Action<T> set)
        where T : struct
    {
        if (parsed.GetValue(flag) is { } value)
        {
            set(value);
        }
    }
}
