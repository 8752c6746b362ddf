package sso

import (
	"context"
	"crypto/x509"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"fmt"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/crewjam/saml"
	"github.com/crewjam/saml/samlsp"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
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
	_, err := c.metadata.fetch(context.Background())
	return c, err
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

func (c *samlClient) begin(ctx context.Context, now value.Time, h *Handshake, state string, _ Hints) (string, error) {
	idp, err := c.metadata.get(ctx, now)
	if err != nil {
		return "", err
	}
	sp, err := serviceProvider(h.Routes, c.id, idp)
	if err != nil {
		return "", err
	}
	// SAML cannot ask for a sign-in of a certain age, only for a new one.
	if h.AuthenticatedAfter != 0 {
		sp.ForceAuthn = new(true)
	}
	request, err := sp.MakeAuthenticationRequest(signOnURL(idp), saml.HTTPRedirectBinding, saml.HTTPPostBinding)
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
func (c *samlClient) verify(ctx context.Context, now value.Time, h Handshake, answer url.Values) (identity, error) {
	idp, err := c.metadata.get(ctx, now)
	if err != nil {
		return identity{}, err
	}
	// The POST binding allows white space, which some providers use to wrap the lines.
	document, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(answer.Get("SAMLResponse")), ""))
	if err != nil || len(document) == 0 {
		return identity{}, invalidResponse("SAMLResponse is missing or not base64")
	}
	parse := func(idp *saml.EntityDescriptor) (*saml.Assertion, error) {
		sp, err := serviceProvider(h.Routes, c.id, idp)
		if err != nil {
			return nil, err
		}
		return parseResponse(ctx, sp, document, h.Nonce)
	}
	assertion, err := parse(idp)
	if errors.Is(err, saml.ErrInvalidSignature) {
		if newer := c.metadata.reload(ctx, now, idp); newer != nil {
			assertion, err = parse(newer)
		}
	}
	if err != nil {
		return identity{}, err
	}
	return identityOf(assertion), nil
}

// certificateNotice is how long before its last certificate expires a provider gets a warning.
const certificateNotice = 30 * value.Day

func (c *samlClient) check(ctx context.Context, now value.Time, _ string) ([]string, error) {
	idp, err := c.metadata.load(ctx, now)
	if err != nil {
		return nil, fmt.Errorf("reading the metadata: %w", err)
	}
	var expiry time.Time
	for _, key := range idp.IDPSSODescriptors[0].KeyDescriptors {
		if key.Use == "encryption" {
			continue
		}
		for _, encoded := range key.KeyInfo.X509Data.X509Certificates {
			der, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(encoded.Data), ""))
			if err != nil {
				return nil, fmt.Errorf("a signing certificate in the metadata is not base64: %w", err)
			}
			certificate, err := x509.ParseCertificate(der)
			if err != nil {
				return nil, fmt.Errorf("a signing certificate in the metadata cannot be read: %w", err)
			}
			if certificate.NotAfter.After(expiry) {
				expiry = certificate.NotAfter
			}
		}
	}
	if expiry.IsZero() {
		return nil, errors.New("the metadata has no signing certificate")
	}
	if expiry.Before(now.Add(certificateNotice).Std()) {
		return []string{"its newest signing certificate is valid until " + expiry.UTC().Format(time.DateOnly) +
			": sign-ins will fail once it signs with one that its metadata does not list"}, nil
	}
	return nil, nil
}
