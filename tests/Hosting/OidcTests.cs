using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Patrol.Tests.Hosting;

public class OidcTests
{
    [Fact]
    public async Task Only_the_providers_own_tokens_for_this_audience_and_in_date_are_taken_with_their_roles()
    {
        using RSA real = RSA.Create(2048),
            forged = RSA.Create(2048);
        await using var provider = await MockHttp.StartAsync(app =>
        {
            var key = real.ExportParameters(includePrivateParameters: false);
            app.MapGet("/.well-known/openid-configuration", () =>
                Results.Json(new { issuer = app.Urls.Single(), jwks_uri = $"{app.Urls.Single()}/keys" })
            );
            app.MapGet("/keys", () => Results.Json(
                    new
                    {
                        keys = new[]
                        {
                            new
                            {
                                kty = "RSA",
                                kid = "1",
                                n = Base64UrlEncoder.Encode(key.Modulus),
                                e = Base64UrlEncoder.Encode(key.Exponent),
                            },
                        },
                    }
                ));
        });
        await using var server = await new TestServer
        {
            Settings = new() { OidcAuthority = new Uri(provider.Urls.Single()), OidcAudience = "patrol" },
        }.StartedAsync();

        async Task<int> CreateAsync(string region, Action<SecurityTokenDescriptor> change)
        {
            var now = TimeProvider.System.GetUtcNow().UtcDateTime;
            var token = new SecurityTokenDescriptor
            {
                Issuer = provider.Urls.Single(),
                Audience = "patrol",
                NotBefore = now.AddHours(-2),
                Expires = now.AddHours(1),
                Claims = new Dictionary<string, object>
                {
                    ["sub"] = "desk-4",
                    ["roles"] = new[] { "admin:north", "viewer:south", "unrelated" },
                },
                SigningCredentials = new(new RsaSecurityKey(real) { KeyId = "1" }, SecurityAlgorithms.RsaSha256),
            };
            change(token);
            return (
                await server.JsonAsync(
                    "POST",
                    $"/v1/regions?regionId={region}",
                    "{}",
                    new JsonWebTokenHandler().CreateToken(token)
                )
            ).Status;
        }

        Assert.Equal(401, await CreateAsync("north", token => token.Audience = "another"));
        Assert.Equal(401, await CreateAsync("north", token => token.Issuer = "another"));
        Assert.Equal(401, await CreateAsync("north", token => token.Expires = token.Expires!.Value.AddHours(-2)));
        Assert.Equal(401, await CreateAsync("north", token => token.SigningCredentials = null));
        Assert.Equal(
            401,
            await CreateAsync("north", token =>
                token.SigningCredentials = new(new RsaSecurityKey(forged) { KeyId = "1" }, SecurityAlgorithms.RsaSha256)
            )
        );
        Assert.Equal(403, await CreateAsync("south", _ => { }));
        Assert.Equal(200, await CreateAsync("north", _ => { }));
        Assert.Equal("oidc:desk-4", (await server.Admin.EventsAsync("regions/north")).Single().Actor);
    }
}
