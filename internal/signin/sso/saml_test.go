package sso_test

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"io"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
	"github.com/sojourn/sojourn/internal/testkit"
)

// viaSAML signs a new browser in at corp. The pairs are parameters for saml-provider.mjs.
func viaSAML(t *testing.T, n *apptest.Node, pairs ...string) (*apptest.Client, *apptest.Reply) {
	t.Helper()
	c := n.Client()
	address := begin(c, "corp", "")
	for i := 0; i < len(pairs); i += 2 {
		address += "&" + pairs[i] + "=" + url.QueryEscape(pairs[i+1])
	}
	return c, newVisitor(t).follow(c, address)
}

func forcesAuthn(t *testing.T, address string) bool {
	t.Helper()
	deflated, err := base64.StdEncoding.DecodeString(queryOf(t, address).Get("SAMLRequest"))
	testkit.Must(t, err)
	request, err := io.ReadAll(flate.NewReader(bytes.NewReader(deflated)))
	testkit.Must(t, err)
	return strings.Contains(string(request), `ForceAuthn="true"`)
}

func TestRealSAMLProvider(t *testing.T) {
	withReal(t, func(t *testing.T, n *apptest.Node, providers ssotest.Providers) {
		userOf := func(t *testing.T, pairs ...string) string {
			t.Helper()
			c, reply := viaSAML(t, n, pairs...)
			ledTo(t, reply, done)
			return c.Session().Text("user.id")
		}
		t.Run("a person is known by objectidentifier where the NameID is the address", func(t *testing.T) {
			const email = "sales@corp.example"
			id := userOf(t, "email", email, "nameId", email, "objectId", "leaver")
			_, reply := viaSAML(t, n, "email", email, "nameId", email, "objectId", "newcomer")
			refusedWith(t, reply, "account_not_linked")
			equal(t, "user after a rename", userOf(t, "email", "new@corp.example", "nameId", "new@corp.example", "objectId", "leaver"), id)
		})
		t.Run("a link stored under the NameID is found, and then held to objectidentifier", func(t *testing.T) {
			const email = "support@corp.example"
			id := n.NewUser("elsewhere@example.com")
			storeLink(n, "corp", email, id)
			equal(t, "user", userOf(t, "email", email, "nameId", email, "objectId", "first"), id)
			equal(t, "a newcomer has the same user", userOf(t, "email", email, "nameId", email, "objectId", "second") == id, false)
			equal(t, "user after a rename", userOf(t, "email", "x@corp.example", "nameId", "x@corp.example", "objectId", "first"), id)
		})
		t.Run("the reason for declining is logged", func(t *testing.T) {
			_, reply := viaSAML(t, n, "email", "ada@corp.example", "flaw", "declined")
			refusedWith(t, reply, "access_denied")
			contains(t, n.Logged(), "The user is not assigned to this app")
		})
		t.Run("maxAge forces a new sign-in and checks AuthnInstant", func(t *testing.T) {
			strict := edited(n, "id: corp,", "id: corp, maxAge: 1h,")
			equal(t, "ForceAuthn by default", forcesAuthn(t, begin(n.Client(), "corp", "")), false)
			equal(t, "ForceAuthn", forcesAuthn(t, begin(strict.Client(), "corp", "")), true)
			userOf(t, "email", "ada@corp.example", "flaw", "yesterday")
			_, reply := viaSAML(t, strict, "email", "ada@corp.example", "flaw", "yesterday")
			contains(t, refusedWith(t, reply, "invalid_sso_response"), "too old")

			// The provider's own session lasts eight hours, which counts only with maxAge.
			for node, want := range map[*apptest.Node]bool{strict: true, n: false} {
				c, _ := viaSAML(t, node, "email", "ada@corp.example")
				expiry, err := time.Parse(time.RFC3339, c.Session().Text("session.expiresAt"))
				testkit.Must(t, err)
				equal(t, "ends with the provider's session", expiry.Sub(n.Clock.Now()) < 9*time.Hour, want)
			}
		})
		t.Run("a new certificate is fetched at once, and at a bounded rate", func(t *testing.T) {
			before := providers.SAMLMetadataReads(t)
			for range 3 {
				_, reply := viaSAML(t, n, "email", "ada@corp.example", "flaw", "key")
				refusedWith(t, reply, "invalid_sso_response")
			}
			equal(t, "reads of the metadata", providers.SAMLMetadataReads(t)-before, 1)
			n.Clock.Advance(10 * time.Second)
			providers.RollSAMLCertificate(t)
			userOf(t, "email", "ada@corp.example")
		})
	})
}
