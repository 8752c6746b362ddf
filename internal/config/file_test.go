package config

import (
	"fmt"
	"maps"
	"net/netip"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/scope"
	"github.com/sojourn/sojourn/internal/value"
)

func TestEmptyFilesAndSectionsGiveTheDefaults(t *testing.T) {
	for _, text := range []string{
		"", "# nothing\n", "---\n", "{}", "%YAML 1.2\n---\nname: sojourn\n...\n",
		"auth:\nsession:\n  hardExpiry:\nrealms:\ntables: []\ncookies: {}\nrateLimit: null\ntrustedOrigins: ~\n",
	} {
		got, err := Load(Env{YAML: text})
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		want := &Config{
			Env: got.Env, Name: "sojourn", OrganizationLimit: 100, LandingPath: "/account", RateLimit: true,
			Strategies:   []Strategy{{Type: EmailAndPassword}, {Type: EmailOTP}, {Type: Passkey}},
			Roles:        []string{"user", "admin"},
			Realms:       []Realm{{"main", "/api/auth", "better-auth", "sojourn", "http://localhost:8080", policy.Default(), SignUpOpen}},
			ArchiveAfter: 365 * value.Day, SweepEvery: value.Minute,
			Scope:          got.Scope,
			BindingRefresh: 10 * value.Minute, Proof: Proof{FreshAge: value.Day, EmailVerification: VerificationSend, Notices: true},
		}
		got.Getenv, want.Getenv = nil, nil
		if !reflect.DeepEqual(got, want) || len(got.Scope.ScopeTables()) != 0 {
			t.Errorf("%q:\n got %+v\nwant %+v", text, got, want)
		}
	}
}

func TestEveryKeyIsRead(t *testing.T) {
	dir := t.TempDir()
	got, err := loadFile(t, dir, fullYAML(t))
	if err != nil {
		t.Fatal(err)
	}
	server := policy.Policy{
		ExpiresIn: 2 * value.Day, UpdateAge: value.Hour, MaxLifetime: 30 * value.Day,
		AccessTokenExpiresIn: 90 * value.Second, RefreshTokenExpiresIn: 3 * value.Day,
		HardExpiry:  policy.HardExpiry{Web: 12 * value.Hour, Mobile: 60 * value.Day},
		IdleTimeout: 10 * value.Day, OnSessionLimit: policy.Reject, Binding: policy.BindingOff,
		RefreshReuseGrace: 5 * value.Second, ImpersonationExpiresIn: 15 * value.Minute,
	}
	client := server
	client.ExpiresIn = 30 * value.Day
	want := &Config{
		Env: got.Env, Name: "acme", OrganizationLimit: 100, LandingPath: "/home", CookieDomain: "acme.example", CSRFToken: true,
		Strategies: []Strategy{
			{Type: EmailAndPassword},
			{Type: Anonymous},
			{Type: Passkey, RPID: "acme.example", Origins: []string{"android:apk-key-hash:AbC"}},
			{
				Type: OIDC, ID: "okta", Issuer: "https://acme.okta.example", ClientID: "0123", ClientSecret: longSecret,
				Scopes: []string{"openid", "email"}, Domains: []string{"acme.example", AnyDomain}, Platforms: []string{"web"},
			},
			{Type: SAML, ID: "corp", Metadata: filepath.Join(dir, "idp.xml"), Domains: []string{"corp.example"}},
		},
		Roles: []string{"user", "admin", "accountant"},
		Realms: []Realm{
			{"main", "/api/auth", "acme-auth", "acme", "http://localhost:8080", server, SignUpClosed},
			{"client", "/api/client-auth", "client_auth", "client_auth", "http://localhost:8080/api/client-auth", client, SignUpClosed},
			{"partner", "/partners/auth", "partner", "partner", "http://localhost:8080/partners/auth", server, SignUpClosed},
		},
		ArchiveAfter: 90 * value.Day, SweepEvery: 10 * value.Second,
		TrustedOrigins: []string{"https://app.acme.example", "https://*.acme.example", "myapp://", "capacitor://localhost"},
		TrustedProxies: []netip.Prefix{netip.MustParsePrefix("10.0.0.0/8"), netip.MustParsePrefix("::1/128")},
		GeoIP:          filepath.Join(dir, "city.mmdb"),
		Scope:          got.Scope,
		BindingRefresh: 10 * value.Minute, Proof: Proof{FreshAge: value.Day, EmailVerification: VerificationSend, Notices: true},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("\n got %+v\nwant %+v", got, want)
	}

	user := scope.User{ActiveAssignment: map[string]value.Text{"clients": "c1"}}
	resolved, err := got.Scope.Resolve(user, scope.Query{Table: "invoices"})
	if err != nil || fmt.Sprint(resolved.Args) != "[c1 007 12 café]" || !strings.Contains(resolved.SQL, "IS NULL") {
		t.Errorf("the predicate resolved to %s %v, %v", resolved.SQL, resolved.Args, err)
	}
}

func TestYAMLReadsTheSameHoweverItWasSaved(t *testing.T) {
	dir := t.TempDir()
	want, err := loadFile(t, dir, fullYAML(t))
	if err != nil {
		t.Fatal(err)
	}
	forms := maps.Clone(savedAs)
	forms["single quotes"] = strings.NewReplacer(`"`, `'`).Replace
	forms["quoted values"] = strings.NewReplacer("3600", `"3600"`, "false", `'False'`, "name: acme", `"name": 'acme'`).Replace
	forms["tab after colons"] = strings.NewReplacer(": ", ":\t").Replace
	forms["space around colons"] = strings.NewReplacer("name: ", "name  :   ").Replace
	for name, save := range forms {
		if got, err := loadFile(t, dir, save(fullYAML(t))); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestAnchorsAndMergeKeysShareSettings(t *testing.T) {
	c, err := Load(Env{YAML: `
realms:
  - name: a
    session: &short {expiresIn: 1h, idleTimeout: 2h}
  - name: b
    session: *short
  - name: c
    session:
      expiresIn: 3h
      <<: *short
`})
	if err != nil {
		t.Fatal(err)
	}
	b, merged := c.Realm("b").Policy, c.Realm("c").Policy
	if b != c.Realm("a").Policy || merged.ExpiresIn != 3*value.Hour || merged.IdleTimeout != 2*value.Hour {
		t.Errorf("got %+v", c.Realms)
	}
}

func aliasBomb() string {
	text := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		text += fmt.Sprintf("a%d: &a%d [%s x]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 10))
	}
	return text
}

func indented(levels int) (text string) {
	for i := range levels {
		text += strings.Repeat(" ", i) + "a:\n"
	}
	return text
}

func TestMistakesNameTheFileLineAndKey(t *testing.T) {
	const strategies, oidc = "auth:\n  strategies:\n", "  - {type: oidc, issuer: 'https://id.example', clientId: c, "
	const rule = "tables:\n- name: t\n  rowLevelPermissions:\n    read:\n"
	for _, c := range []struct{ text, want string }{
		{"session:\n  expiresin: 1d", ":2: session.expiresin is not a known key: did you mean expiresIn?"},
		{"name: a\norigins: []", ":2: origins is not a known key: did you mean trustedOrigins?"},
		{"realms:\n- name: a\n  session:\n    sweepEvery: 1m", ":4: realms[0].session.sweepEvery is not a known key"},
		{"auth:\n  session:\n    expiresIn: 1d", ":2: auth.session is not a known key: use session, at the top level"},
		{"na\u200bme: a", `:1: na\u200bme is not a known key: did you mean name?`},
		{"session:\n  expiresIn: 1 week", `:2: session.expiresIn is not valid: "1 week" is not a duration`},
		{"session:\n  expiresIn: -5", ":2: session.expiresIn is not valid"},
		{"session:\n  hardExpiry:\n    web: 0", ":3: session.hardExpiry.web must be 1s or more"},
		{"session:\n  sweepEvery: 0s", ":2: session.sweepEvery must be 1s or more"},
		{"session:\n  expiresIn:", ":2: session.expiresIn has no value"},
		{"session:\n  expiresIn:7d", ":1: session must hold \"key: value\" pairs, with a space after each colon"},
		{"session:\n  maxConcurrentSessions: 2.5", ":2: session.maxConcurrentSessions must be a whole number"},
		{"session:\n  onSessionLimit: evict", ":2: session.onSessionLimit must be evictOldest or reject"},
		{"csrf: tokens", `:1: csrf cannot be "tokens": did you mean token?`},
		{"csrf: [token]", ":1: csrf must be a single value"},
		{"rateLimit: {enabled: maybe}", ":1: rateLimit.enabled must be true or false"},
		{`name: "my\napp"`, ":1: name must be one line"},
		{"name: “acme”", ":1: name starts with a curly quote"},
		{"cookies:\n  prefix: a;b", ":2: cookies.prefix must be up to 64 letters"},
		{"cookies:\n  domain: https://acme.example", ":2: cookies.domain must be a domain alone"},
		{"auth:\n  landingPath: //other.example", ":2: auth.landingPath must be a path on this site"},
		{"auth:\n  roles:\n  - {}", ":3: auth.roles[0].name is required"},
		{"geoip: nowhere.mmdb", ":1: geoip names"},
		{"trustedOrigins: https://a.example", ":1: trustedOrigins must be a list"},
		{"trustedOrigins:\n- https://a.example\n- a.example", ":3: trustedOrigins[1] must be a scheme and a host"},
		{"trustedOrigins: [https://a.example/app]", ":1: trustedOrigins[0] must end after the host"},
		{"trustedOrigins: ['https://*']", ":1: trustedOrigins[0] needs a host name"},
		{"trustedOrigins: ['https://']", ":1: trustedOrigins[0] needs a host name"},
		{"trustedProxies: [10.0.0.0/33]", ":1: trustedProxies[0] must be an IP address or a range"},

		{strategies + "  - type: passkeys", `:3: auth.strategies[0].type cannot be "passkeys": did you mean passkey?`},
		{strategies + "  - type: passkey\n  - type: passkey", ":4: auth.strategies[1].type lists passkey a second time"},
		{strategies + "  - type: passkey\n    issuer: x", ":4: auth.strategies[0].issuer is for oidc, google, microsoft, apple, github, not for passkey"},
		{strategies + "  - {type: passkey, platforms: [iphone]}", ":3: auth.strategies[0].platforms[0] cannot be"},
		{strategies + "  - {type: passkey, platforms: []}", ":3: auth.strategies[0].platforms is empty"},
		{strategies + "  - {type: saml, id: a}", ":3: auth.strategies[0].metadata is required for saml"},
		{strategies + oidc + "id: a}\n" + oidc + "id: a}", `:4: auth.strategies[1].id "a" is taken`},
		{strategies + oidc + "id: a, domains: [x.test]}\n" + oidc + "id: b, domains: [X.test]}", ":4: auth.strategies[1].domains[0]"},
		{strategies + oidc + "id: a, clientSecret: $env.NOPE}", ":3: auth.strategies[0].clientSecret needs the variable NOPE"},

		{strategies + "  - {type: passkey, rpId: https://a.example}", ":3: auth.strategies[0].rpId must be a domain alone"},

		{"realms:\n- name: main", ":2: realms[0].name cannot be main"},
		{"realms:\n- name: a\n- name: A", `:3: realms[1].name "A" is taken`},
		{"realms:\n- name: a\n  basePath: /api/auth/a", `:3: realms[0].basePath "/api/auth/a" overlaps /api/auth`},
		{"realms:\n- name: a\n  basePath: /api", `:3: realms[0].basePath "/api" overlaps /api/v1`},
		{"realms:\n- name: a\n  basePath: /admin/auth", ":3: realms[0].basePath \"/admin/auth\" overlaps /admin"},
		{"realms:\n- name: a\n  basePath: /a/{b}", ":3: realms[0].basePath must be a path of letters"},
		{"realms:\n- name: a\n  basePath: /a/../b", ":3: realms[0].basePath must be a path of letters"},
		{"realms:\n- name: a\n  cookiePrefix: better-auth", ":3: realms[0].cookiePrefix \"better-auth\" already names cookies"},
		{"name: a_auth\nrealms:\n- name: a", ":3: realms[0].cookiePrefix \"a_auth\" already names cookies"},
		{"realms:\n- name: a\n  session:\n    updateAge: 0", ":4: realms[0].session.updateAge must be 1s or more"},

		{"auth:\n  scopeTables: []", ":2: auth.scopeTables must not be empty"},
		{"tables: [{name: a}]\nauth:\n  scopeTables:\n  - a\n  - b", ":5: auth.scopeTables[1] names \"b\""},
		{rule, ":4: tables[0].rowLevelPermissions.read.when is required"},
		{rule + "      when:\n        or:\n        - field: a\n          operator: like", ":8: tables[0].rowLevelPermissions.read.when.or[0].operator"},

		{"name: a\ncsrf: token\nname: b", `:3: is not valid YAML: mapping key "name" already defined`},
		{"session: {expiresIn: 1d, expiresIn: 2d}", `:1: is not valid YAML: mapping key "expiresIn" already defined`},
		{"session:\n\texpiresIn: 1d", ":2: is indented with a tab"},
		{"session:\n\u00a0\u00a0expiresIn: 1d", ":2: is indented with a no-break"},
		{"csrf: token\nname:\u00a0a", ":2: has a no-break or other special space next to its colon"},
		{"name: a\n---\ncsrf: token", ":3: is in a second YAML document"},
		{"name: a\n---\n---\ncsrf: token", ":4: is in a second YAML document"},
		{"---\n---\ncsrf: none", ":3: csrf cannot be"},
		{"name: a\n# caf\xe9", ":2: is in an unknown encoding"},
		{"- a", ":1: the file must hold"},
		{"name: *a", ":1: has an alias with no anchor"},
		{"a: &a [*a]", ":1: has an alias with no anchor"},
		{"name: !vault a", ":1: has a YAML tag"},
		{aliasBomb(), "holds more than 100000 values"},
		{"a: " + strings.Repeat("[", 50_000), ":1: is nested more than 32 levels deep"},
		{strings.Repeat("- ", 50_000), ":1: is nested more than 32 levels deep"},
		{indented(33), "is nested more than 32 levels deep"},
		{strings.Repeat("#", maxFileSize+1), ": is larger than 1 MiB"},

		{"session:\n  expiresIn: $env.OKTA_SECRET", ":2: session.expiresIn is not valid: the value of $env.OKTA_SECRET is not"},
		{strategies + oidc + "clientSecret=" + longSecret + "}", ":3: auth.strategies[0].clientSecret needs a colon and a plain space"},
		{strategies + oidc + "clientSecret: '" + longSecret + "}", ":3: is not valid YAML"},
	} {
		_, err := loadFile(t, t.TempDir(), c.text)
		wantError(t, err, c.want)
		wantError(t, err, "sojourn.yaml:")
	}
}

func FuzzYAML(f *testing.F) {
	f.Add(fullYAML(f))
	f.Add("realms: [&a {name: a}, {<<: *a, name: b}]")
	f.Fuzz(func(t *testing.T, text string) {
		c, err := Load(Env{YAML: text, Getenv: func(string) string { return "x" }})
		if err == nil && (c.Realm("").Name != MainRealm || c.Scope == nil) {
			t.Errorf("accepted as %+v", c)
		}
	})
}
