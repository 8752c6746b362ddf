package config

import (
	"slices"
	"strings"
	"testing"
)

func TestNameIsAnyTextAndCookiesTakeItsSlug(t *testing.T) {
	for name, slug := range map[string]string{
		"Acme Cloud": "acme-cloud", "Zoë's Café & Bar": "zoes-cafe-bar", "Acme_2.0": "Acme_2.0", "日本語": "sojourn",
		strings.Repeat("long ", 20) + "name": strings.Repeat("long-", 12) + "long",
	} {
		c, err := Load(Env{YAML: "name: " + name})
		if err != nil {
			t.Fatal(err)
		}
		if c.Name != name || c.Realm("").CookieStem != slug {
			t.Errorf("%q is shown as %q, with cookies named %q", name, c.Name, c.Realm("").CookieStem)
		}
	}
}

func TestABlankValueInARowRuleStopsTheStart(t *testing.T) {
	const rule = "tables:\n- name: t\n  rowLevelPermissions:\n    read:\n      when:\n"
	for text, want := range map[string]string{
		"        field: a\n        operator: eq\n        value:":                         ":8: tables[0].rowLevelPermissions.read.when.value is blank",
		"        field: a\n        value: # later\n        operator: eq":                 ":7: tables[0].rowLevelPermissions.read.when.value is blank",
		"        {field: a, operator: eq, value: }":                                      ":6: tables[0].rowLevelPermissions.read.when.value is blank",
		"        {field: a, value:, operator: eq}":                                       ":6: tables[0].rowLevelPermissions.read.when.value",
		"        {field: a, operator: eq, value}":                                        ":6: tables[0].rowLevelPermissions.read.when.value is blank",
		"        field: a\n        operator: in\n        value:\n        - 1\n        -": ":10: tables[0].rowLevelPermissions.read.when.value[1] is blank",
	} {
		_, err := loadFile(t, t.TempDir(), rule+text)
		wantError(t, err, want)
	}
	for _, null := range []string{"null", "~", "NULL"} {
		if _, err := loadFile(t, t.TempDir(), rule+"        {field: a, operator: eq, value: "+null+"}"); err != nil {
			t.Errorf("%s: %v", null, err)
		}
	}
}

func TestDomainsMayBeWrittenInAnyScript(t *testing.T) {
	c, err := Load(Env{BaseURL: "https://Auth.Mühle.test", YAML: `
auth: {strategies: [{type: oidc, id: a, issuer: "https://id.example", clientId: a, domains: [Mühle.test]}]}
cookies: {domain: .mühle.test}
trustedOrigins: ["https://*.mühle.test:8443"]`})
	if err != nil {
		t.Fatal(err)
	}
	got := []string{c.BaseURL, c.Strategies[0].Domains[0], c.CookieDomain, c.TrustedOrigins[0]}
	if !slices.Equal(got, []string{"https://auth.xn--mhle-0ra.test", "xn--mhle-0ra.test", "xn--mhle-0ra.test", "https://*.xn--mhle-0ra.test:8443"}) {
		t.Errorf("got %q", got)
	}
}

func TestTracesOfCopyingAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"```yaml\nname: a\n```": ":1: is a Markdown code fence",
		"csrf: ｔｏｋｅｎ":           "did you mean token?",
		"csrf: [a":              "check the indentation and the brackets",
	} {
		_, err := loadFile(t, t.TempDir(), text)
		wantError(t, err, want)
	}
	_, err := Load(Env{BaseURL: `"https://auth.example.com"`})
	wantError(t, err, "BASE_URL starts with a quote")
}

func TestAWindowsPathIsNotReadWithALineBreakInIt(t *testing.T) {
	unset := func(string) (string, bool) { return "", false }
	_, err := parseDotenv(`SOJOURN_DATA="C:\apps\new"`, unset)
	wantError(t, err, "SOJOURN_DATA is a Windows path in double quotes")
	for _, written := range []string{`C:\apps\new`, `'C:\apps\new'`, `"C:\\apps\\new"`} {
		if vars, err := parseDotenv("A="+written, unset); vars["A"] != `C:\apps\new` {
			t.Errorf("%s is read as %q, %v", written, vars["A"], err)
		}
	}
}
