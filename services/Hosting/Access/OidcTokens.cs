using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace Patrol.Hosting;

/// <summary>
/// Bearer tokens from one OpenID Connect provider. Their "roles" claims are grants, such as "planner:north".
/// </summary>
internal sealed class OidcTokens(Uri authority, string audience)
{
    private readonly JsonWebTokenHandler handler = new();

    private readonly TokenValidationParameters rules = new()
    {
        ValidAudience = audience,
        ClockSkew = TimeSpan.FromMinutes(1),
        ConfigurationManager = new ConfigurationManager<OpenIdConnectConfiguration>(
            $"{authority.AbsoluteUri.TrimEnd('/')}/.well-known/openid-configuration",
            new OpenIdConnectConfigurationRetriever(),
            new HttpDocumentRetriever { RequireHttps = !authority.IsLoopback }
        ),
    };

    /// <returns>Null unless the provider signed the token, for this audience, and it is in date.</returns>
    public async Task<Caller?> CallerOfAsync(string token)
    {
        if (
            !handler.CanReadToken(token)
            || await handler.ValidateTokenAsync(token, rules) is not { IsValid: true, ClaimsIdentity: var identity }
        )
        {
            return null;
        }

        var grants = identity.FindAll("roles").Select(claim => Caller.GrantOf(claim.Value)).OfType<(string, Role)>();
        return identity.FindFirst("sub") is { } subject
            ? new Caller($"oidc:{subject.Value}", Caller.Highest(grants))
            : null;
    }
}
