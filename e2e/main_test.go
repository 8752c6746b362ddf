// Package e2e tests the built binary against real counterparts: Better Auth's
// official client, browsers, proxies and identity providers.
package e2e

import (
	"testing"

	"github.com/sojourn/sojourn/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }
