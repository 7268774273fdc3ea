using System.Net;
using System.Security.Cryptography.X509Certificates;
using Patrol.Contracts;

namespace Patrol.Hosting;

/// <summary>Where a server listens, whom it lets in, and how much it takes on.</summary>
internal sealed record ServerSettings
{
    public const int MostRequestBytes = 64 << 20;

    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>0 takes any free port, here and for HTTP.</summary>
    public int GrpcPort { get; init; } = 5081;

    public int HttpPort { get; init; } = 5080;

    public X509Certificate2? Certificate { get; init; }

    /// <summary>Whether keys may cross a network unencrypted, as they do behind a proxy that ends TLS.</summary>
    public bool AllowPlaintext { get; init; }

    public Uri? OidcAuthority { get; init; }

    public string? OidcAudience { get; init; }

    /// <summary>For each caller, with bursts of twice as many.</summary>
    public int CallsPerSecond { get; init; } = 1_000;

    /// <summary>How many solves may wait for a core.</summary>
    public int QueueLength { get; init; } = 32;

    public void Validate()
    {
        var faults = new Faults();
        faults.Range("options.grpcPort", GrpcPort, 0, ushort.MaxValue);
        faults.Range("options.httpPort", HttpPort, 0, ushort.MaxValue);
        faults.Require(
            GrpcPort == 0 || GrpcPort != HttpPort,
            "options.httpPort",
            "is the same as `grpc_port`. They need one each."
        );
        faults.Range("options.callsPerSecond", CallsPerSecond, 1, 1e6);
        faults.Range("options.queueLength", QueueLength, 0, 10_000);
        faults.Require(
            IPAddress.IsLoopback(Address) || Certificate is not null || AllowPlaintext,
            "options.address",
            $"{Address} is not loopback, so keys would cross the network in the clear.\n"
                + "Give `tls_certificate`, or set `allow_plaintext` if a proxy ends TLS."
        );
        faults.Require(
            OidcAuthority is null == string.IsNullOrEmpty(OidcAudience),
            "options.oidcAuthority",
            "goes together with `oidc_audience`."
        );
        faults.Require(
            OidcAuthority is null or { Scheme: "https" } or { Scheme: "http", IsLoopback: true },
            "options.oidcAuthority",
            "needs https."
        );
        faults.ThrowIfAny();
    }
}
