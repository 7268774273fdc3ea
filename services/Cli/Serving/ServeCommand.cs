using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Patrol.Cli.Flags;
using Patrol.Hosting;
using Patrol.Storage;

namespace Patrol.Cli.Serving;

internal sealed class ServeCommand : Command
{
    private const string AdminKeyVariable = "PATROL_ADMIN_KEY";

    // Reading a map holds a thread for seconds, and the pool is slow to add more by itself.
    private const int ReadyThreads = 32;

    private readonly Terminal terminal;
    private readonly DataFlag data;
    private readonly Option<Service?> only;
    private readonly ServerFlags flags;

    public ServeCommand(Terminal terminal)
        : base("serve", "Serve regions to dispatch systems, over gRPC and JSON.")
    {
        (this.terminal, data) = (terminal, new DataFlag(this));
        only = this.Choice(
            "--only",
            "Host one service. Default: all five.",
            [.. Enum.GetValues<Service>().Select(service => ($"{service}".ToLowerInvariant(), service))]
        );
        flags = new ServerFlags(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (settings, service) = (flags.Read(parsed), parsed.GetValue(only));
        using var store = data.Open(parsed);
        using var claim = service is null or Service.Dispatch ? data.Claim(parsed) : null;
        RequireFree(settings.Address, settings.GrpcPort, "grpc_port");
        RequireFree(settings.Address, settings.HttpPort, "http_port");
        ThreadPool.SetMinThreads(ReadyThreads, ReadyThreads);

        var builder = ServerDefaults.CreateBuilder(settings, store, terminal.Clock);
        builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        await EnsureKeyAsync(new KeyRing(store, terminal.Clock));
        await using var app = Server.Build(builder, service);
        await app.StartAsync(cancellation);
        terminal.Say($"gRPC  {app.Urls.First()}");
        terminal.Say($"JSON  {app.Urls.Last()}");
        await app.WaitForShutdownAsync(cancellation);
    }

    /// <summary>Tried before the silo starts, which is noisy to stop again.</summary>
    private static void RequireFree(IPAddress address, int port, string option)
    {
        try
        {
            using var probe = new TcpListener(address, port);
            probe.Start();
        }
        catch (SocketException e)
        {
            throw FlagErrors.Bad(
                $"Cannot listen on {address}:{port}: {e.Message}. Choose another `{option}` or `address`."
            );
        }
    }

    private async Task EnsureKeyAsync(KeyRing keys)
    {
        var everything = new Dictionary<string, Role> { [KeyRing.EveryRegion] = Role.Admin };
        if (Environment.GetEnvironmentVariable(AdminKeyVariable)?.Trim() is { Length: > 0 } given)
        {
            await keys.AddAsync(given, AdminKeyVariable, everything);
            if (await keys.GrantsOfAsync(given) is null)
            {
                terminal.Warn($"The key in {AdminKeyVariable} has been revoked, and stays so.");
            }
        }
        else if (!await keys.ListAsync().AnyAsync())
        {
            var key = KeyRing.NewKey();
            await keys.AddAsync(key, "first start", everything);
            terminal.Say($"Admin key, shown only this once: {key}");
        }
    }
}
