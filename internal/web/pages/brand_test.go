package pages_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
)

func TestPagesCarryTheBrand(t *testing.T) {
	const svg = `<svg xmlns="http://www.w3.org/2000/svg"/>`
	logo := filepath.Join(t.TempDir(), "logo.svg")
	if err := os.WriteFile(logo, []byte(svg), 0o600); err != nil {
		t.Fatal(err)
	}
	n := apptest.Start(t, config.Env{YAML: fmt.Sprintf("name: Acme <b>Cloud\nbrand: {logo: %q, color: '#fd0', appUrl: 'https://app.acme.example/?a=1&b=2'}", logo)})
	root := admin(n)
	for _, page := range []*apptest.Reply{n.Client().Get("/signin"), root.Get("/account"), root.Get("/admin")} {
		shows(t, page.OK(), "Acme <b>Cloud")
		hides(t, page, "<b>Cloud", "icon.svg")
		fetch := func(name string) *apptest.Reply {
			return n.Client().Get(regexp.MustCompile(`/_sojourn/\w+/` + name).FindString(page.Body)).OK()
		}
		shows(t, fetch("brand.css"), "--accent-fill: #ffdd00; --accent-text: #000000")
		if image := fetch("logo"); image.Body != svg || !strings.Contains(image.Header.Get("Content-Security-Policy"), "sandbox") {
			t.Errorf("the logo: %v %s", image.Header, image.Body)
		}
	}
	shows(t, root.Get("/account"), `href="https://app.acme.example/?a=1&b=2"`, "Back to the app")
	if n.SignUp("ada@example.com").Cookies()["acme-b-cloud_authed"] != "true" {
		t.Error("the hint cookie does not have the name's slug")
	}
}

func TestALogoElsewhereIsAllowedToLoad(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: "brand: {logo: 'https://cdn.acme.example/a/logo.png'}"})
	page := n.Client().Get("/signin").OK()
	shows(t, page, `src="https://cdn.acme.example/a/logo.png"`)
	if policy := page.Header.Get("Content-Security-Policy"); !strings.Contains(policy, "img-src 'self' https://cdn.acme.example") {
		t.Errorf("the policy is %s", policy)
	}
}

func TestAccountLeadsBackToTheLandingPathWithoutAnAppURL(t *testing.T) {
	shows(t, admin(apptest.Start(t, config.Env{YAML: "auth: {landingPath: /home}"})).Get("/account"), `href="/home"`, "Back to the app")
	hides(t, admin(apptest.Start(t, config.Env{})).Get("/account"), "Back to the app", "brand.css")
}
