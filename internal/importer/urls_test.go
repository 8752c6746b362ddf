package importer_test

import (
	"net/url"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/importer"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestImportBetweenTwoSchemasBehindAPooler(t *testing.T) {
	m := newMove(t, nil, true)
	pooled := testkit.StartPgBouncer(t, m.url) + "&pgbouncer=true&connection_limit=5&pool_timeout=20"
	m.Node = apptest.Start(t, config.Env{DatabaseURL: pooled + "&schema=sojourn"})
	m.url = pooled + "&schema=public"
	m.company()
	m.carry().counts(importer.Tally{Kind: "users", Added: 2})
	// A second run finds what the first has recorded in sojourn's schema.
	m.carry().counts(importer.Tally{Kind: "users", Unchanged: 2})
}

func TestSourceMayBeAPrismaFileURL(t *testing.T) {
	m := newMove(t, sqliteNode(t), false)
	m.company()
	m.url = (&url.URL{Scheme: "file", Path: m.url, RawQuery: "connection_limit=1"}).String()
	m.carry().counts(importer.Tally{Kind: "users", Added: 2})
}
