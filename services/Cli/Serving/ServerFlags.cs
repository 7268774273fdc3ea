using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Patrol.Cli.Flags;
using Patrol.Contracts;
using Patrol.Hosting;

namespace Patrol.Cli.Serving;

internal sealed class ServerFlags(Command command)
{
    private static readonly ServerSettings Usual = new();

    private readonly Option<int?> grpcPort = command.Whole(
        "--grpc-port",
        $"0 takes any free port. Default: {Usual.GrpcPort}."
    );
    private readonly Option<int?> httpPort = command.Whole(
        "--http-port",
        $"For JSON and health. Default: {Usual.HttpPort}."
    );

    private readonly Option<IPAddress?> address = command.Parsed(
        "--address",
        "IP",
        "Where to listen. Any but loopback needs TLS or --allow-plaintext.",
        "an IP address",
        text => IPAddress.TryParse(text, out var ip) ? ip : null
    );

    private readonly Option<string?> certificate = command.Text(
        "--tls-certificate",
        "PEM",
        "Serve both ports over TLS."
    );
    private readonly Option<string?> key = command.Text(
        "--tls-key",
        "PEM",
        "Its private key, if that is in a file of its own."
    );
    private readonly Option<bool> plaintext = command.Switch(
        "--allow-plaintext",
        "Listen beyond loopback without TLS."
    );

    private readonly Option<Uri?> authority = command.Parsed(
        "--oidc-authority",
        "URL",
        "Also take this OpenID Connect provider's tokens.",
        "a URL",
        text => Uri.TryCreate(text, UriKind.Absolute, out var url) ? url : null
    );

    private readonly Option<string?> audience = command.Text(
        "--oidc-audience",
        "NAME",
        "The audience that those tokens must name."
    );
    private readonly Option<int?> rate = command.Whole(
        "--calls-per-second",
        $"For each caller. Default: {Usual.CallsPerSecond}."
    );
    private readonly Option<int?> queue = command.Whole(
        "--queue-length",
        $"How many solves may wait. Default: {Usual.QueueLength}."
    );

    public ServerSettings Read(ParseResult parsed)
    {
        var settings = new ServerSettings
        {
            Address = parsed.GetValue(address) ?? Usual.Address,
            GrpcPort = parsed.GetValue(grpcPort) ?? Usual.GrpcPort,
            HttpPort = parsed.GetValue(httpPort) ?? Usual.HttpPort,
            Certificate = (parsed.GetValue(certificate) ?? parsed.GetValue(key)) is { } path
                ? Load(path, parsed.GetValue(key))
                : null,
            AllowPlaintext = parsed.GetValue(plaintext),
            OidcAuthority = parsed.GetValue(authority),
            OidcAudience = parsed.GetValue(audience),
            CallsPerSecond = parsed.GetValue(rate) ?? Usual.CallsPerSecond,
            QueueLength = parsed.GetValue(queue) ?? Usual.QueueLength,
        };
        settings.Validate();
        return settings;
    }

    private static X509Certificate2 Load(string path, string? keyPath)
    {
        try
        {
            // Windows serves only with a key that has been through PKCS #12.
            using var pem = X509Certificate2.CreateFromPemFile(path, keyPath);
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception e)
            when (e is IOException or CryptographicException or ArgumentException or UnauthorizedAccessException)
        {
            throw new InputException(
                Reasons.UnreadableFile,
                $"`tls_certificate` and `tls_key` do not give a certificate with its key: {e.Message}"
            );
        }
    }
}
