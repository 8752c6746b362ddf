package openapi_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
)

// The replies are held to the description in e2e/openapi.
func TestDescriptionIsValidAndListsExactlyTheServersRoutes(t *testing.T) {
	n := apptest.Start(t, config.Env{BaseURL: "https://auth.example.com", YAML: "realms: [{name: client, basePath: /portal/auth, cookiePrefix: client_auth}]"})
	doc, err := openapi3.NewLoader().LoadFromData([]byte(n.Client().Get("/openapi.json").OK().Body))
	if err != nil {
		t.Fatal(err)
	}
	if err := doc.Validate(t.Context()); err != nil {
		t.Fatal(err)
	}

	var described []string
	for path, item := range doc.Paths.Map() {
		for method := range item.Operations() {
			if described = append(described, method+" "+path); !slices.Contains(n.Site.Patterns(), method+" "+path) {
				t.Errorf("%s %s is described, but not served", method, path)
			}
		}
	}
	for _, pattern := range n.Site.Patterns() {
		isAPI := strings.Contains(pattern, " /api/") || strings.Contains(pattern, " /portal/") || strings.HasSuffix(pattern, ".json")
		isPage := strings.Contains(pattern, "/pages/") || strings.HasSuffix(pattern, "/error")
		if isAPI && !isPage && !slices.Contains(described, pattern) {
			t.Errorf("%s is served, but not described", pattern)
		}
	}

	n.Client().Get("/openapi.json").Has("servers.0.url", "https://auth.example.com").
		Has("paths./portal/auth/list-sessions.get.security.0.client_cookie.#", 0).
		Has("components.securitySchemes.client_cookie.name", "__Secure-client_auth.session_token")
}

func TestRequestsAreDescribedWithTheFieldsThatTheirCallerMaySet(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: `auth:
  userFields: {team: {type: string}, plan: {type: string, input: false}}
  sessionFields: {theme: {type: string}}`})
	property := func(path, name string) string {
		return "paths./api/auth/" + path + ".post.requestBody.content.application/json.schema.properties." + name + ".type"
	}
	n.Client().Get("/openapi.json").OK().
		Has(property("update-session", "theme"), "string").
		Has(property("update-user", "team"), "string").Lacks(property("update-user", "plan")).
		Has(property("admin/update-user", "data.properties.plan"), "string").Has(property("admin/create-user", "data.properties.plan"), "string").
		Has("paths./api/auth/get-session.get.parameters.#", 0)
}
