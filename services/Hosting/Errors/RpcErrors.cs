using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using Patrol.Contracts;

namespace Patrol.Hosting;

/// <summary>Errors as they cross a service's boundary: a code, a stable reason, and each bad field's path.</summary>
internal static class RpcErrors
{
    private const string Domain = "patrol";

    /// <summary>
    /// The error that a caller should see for a failure, or null when the failure is a fault of ours.
    /// </summary>
    public static RpcException? For(Exception failure) =>
        failure switch
        {
            RpcException error => error,
            InputException bad => Create(CodeOf(bad.Reason), bad.Reason, bad.Message, bad.Faults),
            _ => null,
        };

    /// <summary>The stable reason that an error carries, if it has one.</summary>
    public static string? Reason(this RpcException error) => error.GetRpcStatus()?.GetDetail<ErrorInfo>()?.Reason;

    private static RpcException Create(Code code, string reason, string message, IEnumerable<Fault> faults)
    {
        var status = new Google.Rpc.Status { Code = (int)code, Message = message };
        status.Details.Add(Any.Pack(new ErrorInfo { Reason = reason, Domain = Domain }));
        var fields = faults
            .Where(fault => fault.Field.Length > 0)
            .Select(fault => new BadRequest.Types.FieldViolation
            {
                Field = fault.Field,
                Description = fault.Description,
            })
            .ToList();
        if (fields.Count > 0)
        {
            status.Details.Add(Any.Pack(new BadRequest { FieldViolations = { fields } }));
        }

        return status.ToRpcException();
    }

    private static Code CodeOf(string reason) =>
        reason switch
        {
            Reasons.FileNotFound => Code.NotFound,
            Reasons.Unsupported => Code.Unimplemented,
            _ => Code.InvalidArgument,
        };
}
