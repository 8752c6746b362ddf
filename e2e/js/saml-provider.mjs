// A SAML identity provider for the tests.
//
//   PORT                     it listens on 127.0.0.1, which is another site than the server's localhost
//   KEY, CERT                what it signs with, in PEM
//   OTHER_KEY, OTHER_CERT    a pair that its metadata does not list
//   SP_METADATA              the address of the server's own metadata
//
// GET /metadata describes it. GET /sso asks for an address; given `email` it answers with the
// form that posts the response, and `flaw` then names something to get wrong. `nameId` and
// `objectId` set the NameID and Entra's objectidentifier. GET /reads counts the requests for the
// metadata, and GET /roll makes the other pair the one that it publishes and signs with.
import { randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { DOMParser } from "@xmldom/xmldom";
import samlify from "samlify";

const { PORT, KEY, CERT, OTHER_KEY, OTHER_CERT } = process.env;
const ORIGIN = `http://127.0.0.1:${PORT}`;
const { binding } = samlify.Constants.namespace;

samlify.setSchemaValidator({ validate: async (xml) => new DOMParser().parseFromString(xml, "text/xml") });

const signer = (privateKey, signingCert) => samlify.IdentityProvider({
  entityID: `${ORIGIN}/metadata`,
  privateKey,
  signingCert,
  singleSignOnService: [{ Binding: binding.redirect, Location: `${ORIGIN}/sso` }],
  singleLogoutService: [{ Binding: binding.redirect, Location: `${ORIGIN}/logout` }],
});
let reads = 0;
let [genuine, stranger] = [signer(KEY, CERT), signer(OTHER_KEY, OTHER_CERT)];

const minutesAhead = (minutes) => new Date(Date.now() + minutes * 60_000).toISOString();
const attribute = (name, tag) =>
  `<saml:Attribute Name="${name}"><saml:AttributeValue>{${tag}}</saml:AttributeValue></saml:Attribute>`;
const STATEMENTS = `<saml:AuthnStatement AuthnInstant="{AuthnInstant}" SessionNotOnOrAfter="{SessionEnds}"><saml:AuthnContext><saml:AuthnContextClassRef>` +
  `urn:oasis:names:tc:SAML:2.0:ac:classes:Password</saml:AuthnContextClassRef></saml:AuthnContext></saml:AuthnStatement>` +
  `<saml:AttributeStatement>${attribute("http://schemas.xmlsoap.org/ws/2005/05/identity/claims/emailaddress", "Email")}` +
  `${attribute("displayName", "Name")}{More}</saml:AttributeStatement>`;
const OBJECT_ID = attribute("http://schemas.microsoft.com/identity/claims/objectidentifier", "ObjectID");
const MESSAGE = "<samlp:StatusMessage>The user is not assigned to this app</samlp:StatusMessage>";

const FLAWS = {
  expired: () => ({ ConditionsNotOnOrAfter: minutesAhead(-10), SubjectConfirmationDataNotOnOrAfter: minutesAhead(-10) }),
  audience: () => ({ Audience: "https://other.example" }),
  recipient: () => ({ SubjectRecipient: "https://other.example/acs" }),
  issuer: () => ({ Issuer: "https://other.example" }),
  request: () => ({ InResponseTo: "id-of-another-request" }),
  yesterday: () => ({ AuthnInstant: minutesAhead(-24 * 60) }),
  declined: () => ({ StatusCode: samlify.Constants.StatusCode.Responder }),
};

async function respond(query) {
  const sp = samlify.ServiceProvider({ metadata: await (await fetch(process.env.SP_METADATA)).text() });
  const request = await genuine.parseLoginRequest(sp, "redirect", { query });
  const consumer = sp.entityMeta.getAssertionConsumerService("post");
  const values = {
    ID: `_${randomUUID()}`,
    AssertionID: `_${randomUUID()}`,
    InResponseTo: request.extract.request.id,
    Issuer: genuine.entityMeta.getEntityID(),
    Audience: sp.entityMeta.getEntityID(),
    Destination: consumer,
    SubjectRecipient: consumer,
    StatusCode: samlify.Constants.StatusCode.Success,
    IssueInstant: minutesAhead(0),
    AuthnInstant: minutesAhead(0),
    SessionEnds: minutesAhead(8 * 60),
    ConditionsNotBefore: minutesAhead(0),
    ConditionsNotOnOrAfter: minutesAhead(5),
    SubjectConfirmationDataNotOnOrAfter: minutesAhead(5),
    NameIDFormat: "urn:oasis:names:tc:SAML:2.0:nameid-format:persistent",
    NameID: query.nameId ?? `id-of-${query.email}`,
    ObjectID: query.objectId,
    Email: query.email,
    Name: "Ada Lovelace",
    ...FLAWS[query.flaw]?.(),
  };
  const complete = (template) => template
    .replace("{AuthnStatement}{AttributeStatement}", STATEMENTS.replace("{More}", query.objectId ? OBJECT_ID : ""))
    .replace("</samlp:Status>", `${query.flaw === "declined" ? MESSAGE : ""}</samlp:Status>`);
  const fill = (template) => ({ id: values.ID, context: samlify.SamlLib.replaceTagsByValue(complete(template), values) });
  const idp = query.flaw === "key" ? stranger : genuine;
  const { context } = await idp.createLoginResponse(sp, request, "post", {}, fill);
  return form("post", consumer, { SAMLResponse: context, RelayState: query.RelayState });
}

function form(method, action, fields, more = "") {
  const inputs = Object.entries(fields).map(([name, value]) => `<input type="hidden" name="${name}" value="${value}">`);
  return `<form method="${method}" action="${action}">${inputs.join("")}${more}<button>Continue</button></form>`;
}

createServer(async (req, res) => {
  const url = new URL(req.url, ORIGIN);
  const query = Object.fromEntries(url.searchParams);
  if (url.pathname === "/metadata") {
    reads++;
    return res.end(genuine.getMetadata());
  }
  if (url.pathname === "/reads") return res.end(String(reads));
  if (url.pathname === "/roll") {
    [genuine, stranger] = [stranger, genuine];
    return res.end();
  }
  if (url.pathname !== "/sso") return res.writeHead(404).end();
  res.setHeader("content-type", "text/html");
  res.end(query.email ? await respond(query) : form("get", "/sso", query, `<input name="email">`));
}).listen(PORT, "127.0.0.1", () => console.log("ready"));
