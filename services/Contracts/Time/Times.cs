using Google.Protobuf.WellKnownTypes;
using NodaTime;
using Duration = Google.Protobuf.WellKnownTypes.Duration;

namespace Patrol.Contracts;

/// <summary>Conversions between the contracts' times and NodaTime's.</summary>
internal static class Times
{
    extension(Timestamp time)
    {
        /// <summary>The time since 1970 began in UTC.</summary>
        public TimeSpan SinceEpoch => new((time.Seconds * TimeSpan.TicksPerSecond) + (time.Nanos / 100));

        public Instant ToInstant() => Instant.FromUnixTimeTicks(time.SinceEpoch.Ticks);

        public TimeSpan Since(Timestamp earlier) => time.SinceEpoch - earlier.SinceEpoch;

        public Timestamp Plus(TimeSpan span) => time + span.ToDuration();

        public ZonedDateTime In(DateTimeZone zone) => time.ToInstant().InZone(zone);
    }

    extension(Duration duration)
    {
        public double TotalSeconds => duration.Seconds + (duration.Nanos / 1e9);
    }

    public static Timestamp ToTimestamp(this Instant instant) => instant.ToDateTimeOffset().ToTimestamp();
}
