package apptest

import (
	"testing"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/web"
)

// Remote stands for a server in another process, whose service key is
// ServiceKey. Only the methods that go through HTTP work on it.
func Remote(t testing.TB, url string) *Node {
	services := web.Services{Config: &config.Config{Env: config.Env{ServiceKey: ServiceKey}}}
	return &Node{App: &app.App{Services: services}, URL: url, t: t}
}
