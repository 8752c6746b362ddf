// Package ssotest runs identity providers for tests: npm's oidc-provider and samlify, and stand-ins for the presets.
package ssotest

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"io"
	"math/big"
	"net/http"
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
	testkit.NodeModules(t) // The first install takes a while, in which another process could take the ports.
	return Providers{strconv.Itoa(testkit.FreePort(t)), strconv.Itoa(testkit.FreePort(t))}
}

// Strategies returns lines for auth.strategies: okta and corp, which each have
// a domain, social, which is trusted for all, and stranger, which is for none.
func (p Providers) Strategies() string {
	client := `issuer: "` + p.Issuer() + `", clientId: sojourn, clientSecret: "shared/secret+1"`
	return `
    - {type: oidc, id: okta, domains: [acme.example], ` + client + `}
    - {type: oidc, id: social, domains: ["*"], platforms: [web], ` + client + `}
    - {type: oidc, id: stranger, ` + client + `}
    - {type: saml, id: corp, domains: [corp.example], metadata: "` + p.SAMLMetadata() + `"}
`
}

// SAMLMetadata returns where the SAML provider describes itself.
func (p Providers) SAMLMetadata() string { return "http://127.0.0.1:" + p.samlPort + "/metadata" }

// Issuer returns the address of the OpenID provider.
func (p Providers) Issuer() string { return "http://127.0.0.1:" + p.oidcPort }

// SAMLMetadataReads returns how often the SAML provider's metadata has been read.
func (p Providers) SAMLMetadataReads(t *testing.T) int {
	t.Helper()
	count, err := strconv.Atoi(p.askSAML(t, "/reads"))
	if err != nil {
		t.Fatal(err)
	}
	return count
}

// RollSAMLCertificate makes the SAML provider publish another certificate, and sign with that.
func (p Providers) RollSAMLCertificate(t *testing.T) { p.askSAML(t, "/roll") }

func (p Providers) askSAML(t *testing.T, path string) string {
	t.Helper()
	res, err := http.Get("http://127.0.0.1:" + p.samlPort + path)
	if err != nil {
		t.Fatal(err)
	}
	defer res.Body.Close()
	body, err := io.ReadAll(res.Body)
	if err != nil {
		t.Fatal(err)
	}
	return string(body)
}

// Start runs both until the test ends, for a server whose BASE_URL is baseURL and which listens at serverURL.
func (p Providers) Start(t *testing.T, baseURL, serverURL string) {
	t.Helper()
	var callbacks []string
	for _, id := range []string{"okta", "social", "stranger"} {
		callbacks = append(callbacks, baseURL+"/api/auth/sso/callback/"+id, baseURL+"/api/auth/callback/"+id)
	}
	testkit.StartNode(t, "oidc-provider.mjs", testkit.Env{
		"PORT": p.oidcPort, "REDIRECT_URIS": strings.Join(callbacks, " "), "LOGOUT_URI": serverURL + "/api/auth/sso/backchannel-logout/okta",
	})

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
