package app_test

import (
	"testing"

	"github.com/sojourn/sojourn/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }
