package compat_test

import (
	"flag"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/web/compat"
)

func TestMain(m *testing.M) { testkit.Main(m) }

var update = flag.Bool("update", false, "rewrite the table of routes in docs/better-auth.md")

// isMounted reports whether a node has a route, or has any method at its path if method is "".
func isMounted(n *apptest.Node, method string, route compat.Route) bool {
	return slices.ContainsFunc(n.Site.Patterns(), func(pattern string) bool {
		verb, path, _ := strings.Cut(pattern, " /api/auth/")
		mounted := compat.Route{Path: strings.NewReplacer("{", ":", "}", "").Replace(path)}
		return (method == "" || verb == method) && mounted.Matches(route.Path)
	})
}

func cell(routes []string, summarize bool) string {
	switch {
	case len(routes) == 0:
		return "none"
	case summarize:
		return fmt.Sprintf("all %d", len(routes))
	}
	return strings.Join(routes, ", ")
}

// row returns a plugin's line of the table, from the routes that are mounted.
func row(n *apptest.Node, plugin compat.Plugin) string {
	var served, missing []string
	for _, route := range plugin.Routes {
		name := "`" + strings.TrimPrefix(route.Method+" "+route.Path, "POST ") + "`"
		if isMounted(n, route.Method, route) {
			served = append(served, name)
		} else {
			missing = append(missing, name)
		}
	}
	return fmt.Sprintf("| %s | %s | %s |", plugin.Name, cell(served, false), cell(missing, len(served) == 0 && len(missing) > 8))
}

func TestDocsListTheRoutesThatAreMountedAndThoseThatAreMissing(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	path := filepath.Join(testkit.Root(), "docs", "better-auth.md")
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(string(page), "\n")
	first := slices.Index(lines, "| Plugin | Works | Missing |") + 2
	if first < 2 || len(lines) < first+len(compat.Plugins) {
		t.Fatalf("docs/better-auth.md has no table of routes with a line for each of %d plugins", len(compat.Plugins))
	}
	for i, plugin := range compat.Plugins {
		want := row(n, plugin)
		if lines[first+i] != want && !*update {
			t.Errorf("run \"go test ./internal/web/compat -update\", or change line %d of docs/better-auth.md to:\n%s", first+i+1, want)
		}
		lines[first+i] = want
	}
	if *update {
		if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestEachMissingRouteNamesItsPluginInEveryRealm(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: "realms: [{name: client, basePath: /api/client-auth, cookiePrefix: client}]"})
	for _, plugin := range compat.Plugins {
		for _, route := range plugin.Routes {
			if isMounted(n, "", route) {
				continue
			}
			for _, base := range []string{"/api/auth/", "/api/client-auth/"} {
				reply := n.Client().Do(route.Method, base+route.Path, nil).Refused(http.StatusNotFound, "NOT_SUPPORTED")
				if !strings.Contains(reply.Text("message"), "'s "+plugin.Name) {
					t.Errorf("%s: %s does not name the plugin %s", route.Path, reply.Body, plugin.Name)
				}
			}
		}
	}
	n.Client().Get("/api/auth/no-such-route").Refused(http.StatusNotFound, "NOT_FOUND")
	n.Client().Post("/api/v1/api-key/create", nil).Refused(http.StatusNotFound, "NOT_FOUND")
}
