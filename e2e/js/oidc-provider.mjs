// An OpenID provider for the tests. It signs in whoever login_hint names, without asking.
//
//   PORT            it listens on 127.0.0.1, which is another site than the server's localhost
//   REDIRECT_URIS   separated by spaces
//   LOGOUT_URI      where it sends logout tokens
//
// An address that starts with "unverified" is not verified, one that starts with "declines"
// cancels the sign-in, and "nameless" has no address. "id:address" sets the subject apart.
// A subject that starts with "thin" has the address in its ID token, and email_verified in userinfo
// alone, as at Okta. The subject "yesterday" is reported to have signed in a day ago.
import { createServer } from "node:http";
import Provider from "oidc-provider";
import { newPrivateJWK } from "./private-jwk.mjs";

const provider = new Provider(`http://127.0.0.1:${process.env.PORT}`, {
  clients: [{
    client_id: "sojourn",
    client_secret: "shared/secret+1",
    redirect_uris: process.env.REDIRECT_URIS.split(" "),
    backchannel_logout_uri: process.env.LOGOUT_URI,
    backchannel_logout_session_required: true,
  }],
  jwks: { keys: [newPrivateJWK("rsa", { modulusLength: 2048 })] },
  cookies: { keys: ["only for tests"] },
  pkce: { required: () => true },
  features: { devInteractions: { enabled: false }, backchannelLogout: { enabled: true } },
  conformIdTokenClaims: false,
  // By default it sends nothing to loopback, where the server under test listens.
  fetch: (url, options) => fetch(url, String(url) === process.env.LOGOUT_URI ? { ...options, dispatcher: undefined } : options),
  claims: { email: ["email", "email_verified"], profile: ["name"] },
  findAccount(_, accountId) {
    const [sub, email = sub] = accountId.split(":");
    const address = sub === "nameless" ? {} : { email, email_verified: !email.startsWith("unverified") };
    const inToken = sub.startsWith("thin") ? { sub, email } : { sub };
    return { accountId, claims: (use) => (use === "id_token" ? inToken : { sub, name: "Ada Lovelace", ...address }) };
  },
  subjectTypes: ["pairwise"],
  sectorIdentifierUriValidate: () => false,
  pairwiseIdentifier: (_, accountId) => accountId.split(":")[0],
});

async function signIn(req, res) {
  const { params } = await provider.interactionDetails(req, res);
  const accountId = params.login_hint;
  if (accountId.startsWith("declines")) {
    return provider.interactionFinished(req, res, { error: "access_denied", error_description: "The user is not assigned to this app" });
  }
  const ts = Math.floor(Date.now() / 1000) - (accountId.startsWith("yesterday") ? 86_400 : 0);
  const grant = new provider.Grant({ accountId, clientId: params.client_id });
  grant.addOIDCScope(params.scope);
  return provider.interactionFinished(req, res, { login: { accountId, ts }, consent: { grantId: await grant.save() } });
}

const protocol = provider.callback();
createServer((req, res) => (req.url.startsWith("/interaction/") ? signIn : protocol)(req, res))
  .listen(process.env.PORT, "127.0.0.1", () => console.log("ready"));
