package sso

import (
	"cmp"
	"context"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"net/url"
	"os"
	"slices"
	"strings"

	"github.com/crewjam/saml"
	"github.com/crewjam/saml/samlsp"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/fault"
)

// samlClient implements SAML's Web Browser SSO profile, initiated by the service provider. The service
// provider has no key: all of it follows from the base URL, so it is the same
// on every node, after every restart and under any secret.
type samlClient struct {
	id       string
	metadata cached[saml.EntityDescriptor]
}

func newSAML(s config.Strategy) (*samlClient, error) {
	c := &samlClient{id: s.ID}
	if address, err := url.Parse(s.Metadata); err == nil && (address.Scheme == "https" || address.Scheme == "http") {
		c.metadata.fetch = func(ctx context.Context) (*saml.EntityDescriptor, error) {
			return checkMetadata(samlsp.FetchMetadata(ctx, httpClient, *address))
		}
		return c, nil
	}
	c.metadata.fetch = func(context.Context) (*saml.EntityDescriptor, error) {
		text, err := os.ReadFile(s.Metadata)
		if err != nil {
			return nil, err
		}
		return checkMetadata(samlsp.ParseMetadata(text))
	}
	_, err := c.metadata.get(context.Background())
	return c, errors.Unwrap(err)
}

// checkMetadata refuses metadata with which nobody could sign in.
func checkMetadata(idp *saml.EntityDescriptor, err error) (*saml.EntityDescriptor, error) {
	switch {
	case err != nil:
		return nil, err
	case len(idp.IDPSSODescriptors) == 0:
		return nil, errors.New("it has no IDPSSODescriptor, so it does not describe an identity provider")
	case signOnURL(idp) == "":
		return nil, errors.New("it has no SingleSignOnService with the HTTP-Redirect binding")
	case !slices.ContainsFunc(idp.IDPSSODescriptors[0].KeyDescriptors, func(k saml.KeyDescriptor) bool { return k.Use != "encryption" }):
		return nil, errors.New("it has no signing certificate")
	}
	return idp, nil
}

func signOnURL(idp *saml.EntityDescriptor) string {
	return (&saml.ServiceProvider{IDPMetadata: idp}).GetSSOBindingLocation(saml.HTTPRedirectBinding)
}

func consumerURL(routes, providerID string) string {
	return routes + "/sso/saml2/sp/acs/" + url.PathEscape(providerID)
}

func serviceProvider(routes, providerID string, idp *saml.EntityDescriptor) (*saml.ServiceProvider, error) {
	consumer, err := url.Parse(consumerURL(routes, providerID))
	if err != nil {
		return nil, err
	}
	return &saml.ServiceProvider{
		EntityID:                         routes + "/sso/saml2/sp/metadata?providerId=" + url.QueryEscape(providerID),
		AcsURL:                           *consumer,
		AssertionConsumerServiceBindings: []string{saml.HTTPPostBinding},
		AuthnNameIDFormat:                saml.UnspecifiedNameIDFormat,
		MetadataOmitValidUntil:           true,
		IDPMetadata:                      idp,
		// Metadata is what vouches for a key. Its certificate is only a wrapper, and is often out of date.
		IgnoreCertificateExpiry: true,
	}, nil
}

// ServiceMetadata describes this server to a SAML provider, for the realm whose routes are at that address.
func (p *Provider) ServiceMetadata(routes string) ([]byte, error) {
	if p.Type != config.SAML {
		return nil, fault.Field("providerId", "names a provider that does not use SAML")
	}
	sp, err := serviceProvider(routes, p.ID, nil)
	if err != nil {
		return nil, err
	}
	text, err := xml.MarshalIndent(sp.Metadata(), "", "  ")
	return append([]byte(xml.Header), text...), err
}

func (c *samlClient) service(ctx context.Context, h Handshake) (*saml.ServiceProvider, error) {
	idp, err := c.metadata.get(ctx)
	if err != nil {
		return nil, err
	}
	return serviceProvider(h.Routes, c.id, idp)
}

func (c *samlClient) begin(ctx context.Context, h *Handshake, state string, _ Hints) (string, error) {
	sp, err := c.service(ctx, *h)
	if err != nil {
		return "", err
	}
	request, err := sp.MakeAuthenticationRequest(signOnURL(sp.IDPMetadata), saml.HTTPRedirectBinding, saml.HTTPPostBinding)
	if err != nil {
		return "", err
	}
	h.Nonce = request.ID
	target, err := request.Redirect(state, sp)
	if err != nil {
		return "", err
	}
	return target.String(), nil
}

// verify needs no list of spent assertions: one must name the request that it
// answers, and each request is answered once.
func (c *samlClient) verify(ctx context.Context, h Handshake, answer url.Values) (identity, error) {
	sp, err := c.service(ctx, h)
	if err != nil {
		return identity{}, err
	}
	document, err := base64.StdEncoding.DecodeString(answer.Get("SAMLResponse"))
	if err != nil || len(document) == 0 {
		return identity{}, invalidResponse("SAMLResponse is missing or not base64")
	}
	assertion, err := parseResponse(ctx, sp, document, h.Nonce)
	if err != nil {
		return identity{}, err
	}

	nameID := assertion.Subject.NameID
	who := identity{
		Subject: strings.TrimSpace(nameID.Value),
		Email:   attribute(assertion, "email", "mail", "emailaddress", "urn:oid:0.9.2342.19200300.100.1.3"),
		Name: cmp.Or(attribute(assertion, "displayname", "urn:oid:2.16.840.1.113730.3.1.241"),
			strings.TrimSpace(attribute(assertion, "givenname", "firstname", "urn:oid:2.5.4.42")+" "+
				attribute(assertion, "surname", "lastname", "sn", "urn:oid:2.5.4.4")),
			attribute(assertion, "name")),
	}
	if who.Email == "" && strings.Contains(who.Subject, "@") {
		who.Email = who.Subject
	}
	if nameID.Format == string(saml.TransientNameIDFormat) {
		who.Subject = strings.ToLower(who.Email) // the id is new each time
	}
	return who, nil
}

// attribute returns the first value of the first of these attributes that is there.
// A name also matches the end of a URL, which is how Microsoft names them.
func attribute(assertion *saml.Assertion, names ...string) string {
	for _, name := range names {
		for _, statement := range assertion.AttributeStatements {
			for _, a := range statement.Attributes {
				if len(a.Values) > 0 && strings.EqualFold(a.Name[strings.LastIndex(a.Name, "/")+1:], name) {
					return strings.TrimSpace(a.Values[0].Value)
				}
			}
		}
	}
	return ""
}
