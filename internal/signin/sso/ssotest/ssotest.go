// Package ssotest runs real identity providers for tests: npm's oidc-provider and samlify.
package ssotest

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"math/big"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/testkit"
)

// Providers has their addresses before they run, as the server's config needs them first.
type Providers struct{ oidcPort, samlPort string }

// New picks the ports.
func New(t *testing.T) Providers {
	return Providers{strconv.Itoa(testkit.FreePort(t)), strconv.Itoa(testkit.FreePort(t))}
}

// Strategies returns lines for auth.strategies: okta and corp, which each have
// a domain, social, which is trusted for all, and stranger, which is for none.
func (p Providers) Strategies() string {
	client := `issuer: "http://127.0.0.1:` + p.oidcPort + `", clientId: sojourn, clientSecret: "shared/secret+1"`
	return `
    - {type: oidc, id: okta, domains: [acme.example], ` + client + `}
    - {type: oidc, id: social, domains: ["*"], platforms: [web], ` + client + `}
    - {type: oidc, id: stranger, ` + client + `}
    - {type: saml, id: corp, domains: [corp.example], metadata: "` + p.SAMLMetadata() + `"}
`
}

// SAMLMetadata returns where the SAML provider describes itself.
func (p Providers) SAMLMetadata() string { return "http://127.0.0.1:" + p.samlPort + "/metadata" }

// Start runs both until the test ends, for a server whose BASE_URL is baseURL and which listens at serverURL.
func (p Providers) Start(t *testing.T, baseURL, serverURL string) {
	t.Helper()
	var callbacks []string
	for _, id := range []string{"okta", "social", "stranger"} {
		callbacks = append(callbacks, baseURL+"/api/auth/sso/callback/"+id, baseURL+"/api/auth/callback/"+id)
	}
	testkit.StartNode(t, "oidc-provider.mjs", testkit.Env{"PORT": p.oidcPort, "REDIRECT_URIS": strings.Join(callbacks, " ")})

	env := testkit.Env{"PORT": p.samlPort, "SP_METADATA": serverURL + "/api/auth/sso/saml2/sp/metadata?providerId=corp"}
	env["KEY"], env["CERT"] = signingPair(t)
	env["OTHER_KEY"], env["OTHER_CERT"] = signingPair(t)
	testkit.StartNode(t, "saml-provider.mjs", env)
}

func signingPair(t *testing.T) (keyPEM, certPEM string) {
	t.Helper()
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		t.Fatal(err)
	}
	template := &x509.Certificate{SerialNumber: big.NewInt(1), NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour)}
	cert, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		t.Fatal(err)
	}
	return string(pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key)})),
		string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: cert}))
}
