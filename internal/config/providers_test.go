package config

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func loadStrategy(t *testing.T, dir, entry string) (Strategy, error) {
	c, err := loadFile(t, dir, "auth:\n  strategies:\n    - {"+entry+"}\n")
	if err != nil {
		return Strategy{}, err
	}
	return c.Strategies[0], nil
}

func TestPresetNeedsOnlyItsClient(t *testing.T) {
	for kind, issuer := range map[string]string{
		Google: "https://accounts.google.com", Microsoft: "https://login.microsoftonline.com/common/v2.0",
		Apple: "https://appleid.apple.com", GitHub: "https://github.com",
	} {
		got, err := loadStrategy(t, t.TempDir(), "type: "+kind+", clientId: a, clientSecret: b")
		want := Strategy{Type: kind, ID: kind, Issuer: issuer, ClientID: "a", ClientSecret: "b", Domains: []string{AnyDomain}}
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v; want %+v", got, err, want)
		}
	}
	got, err := loadStrategy(t, t.TempDir(), "type: microsoft, clientId: a, clientSecret: b, tenantId: organizations")
	if err != nil || got.Issuer != "https://login.microsoftonline.com/organizations/v2.0" {
		t.Errorf("got %q, %v", got.Issuer, err)
	}
}

func TestPresetThatLacksSomethingIsNamed(t *testing.T) {
	const apple = "type: apple, clientId: a, "
	for entry, want := range map[string]string{
		"type: google, clientSecret: b":                                "clientId is required for google",
		"type: github, clientId: a":                                    "clientSecret is required for github",
		"type: github, clientId: a, clientSecret: b, maxAge: 1h":       "maxAge is for oidc, saml, microsoft, not for github",
		"type: microsoft, clientId: a, clientSecret: b, tenantId: a/b": "tenantId must be a tenant's id",

		apple + "teamId: T, keyId: K":                                                   "privateKey is required for apple",
		apple + "teamId: T, privateKey: ./a.p8":                                         "keyId is required",
		apple + "keyId: K, privateKey: ./a.p8":                                          "teamId is required",
		apple + "teamId: T, keyId: K, privateKey: ./a.p8":                               `a.p8", which cannot be read`,
		apple + "teamId: T, keyId: K, privateKey: '-----BEGIN PRIVATE KEY-----hunter2'": "privateKey is not a .p8 key",
	} {
		_, err := loadStrategy(t, t.TempDir(), entry)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v, want %q", entry, err, want)
		}
	}
}

func TestAppleKeyIsReadFromAFileOrFromTextWithAnyLineEnds(t *testing.T) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		t.Fatal(err)
	}
	der, err := x509.MarshalPKCS8PrivateKey(key)
	if err != nil {
		t.Fatal(err)
	}
	dir, text := t.TempDir(), string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der}))
	if err := os.WriteFile(filepath.Join(dir, "AuthKey_K.p8"), []byte("\uFEFF"+strings.ReplaceAll(text, "\n", "\r\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	lines := strings.Fields(strings.Split(text, "-----")[2])
	for _, given := range []string{"./AuthKey_K.p8", text, strings.ReplaceAll(text, "\n", `\n`), strings.ReplaceAll(text, "\n", " "), strings.Join(lines, "")} {
		s, err := loadStrategy(t, dir, fmt.Sprintf("type: apple, clientId: a, teamId: T, keyId: K, privateKey: %q", given))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := ParseAppleKey(s.PrivateKey); err != nil || !got.Equal(key) {
			t.Errorf("%q gave another key, or %v", given, err)
		}
	}
}
