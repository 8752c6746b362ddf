package bench

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

// The names of the rows, to be completed with an engine.
const (
	ourCheck    = "sojourn get-session, "
	theirCheck  = "Better Auth get-session, "
	theirCached = "Better Auth (cookie cache), "
)

// tokenSessions is how many the introspected tokens are drawn from, and how many browsers hold a cache cookie.
const tokenSessions = 1000

// BenchmarkChecks compares sojourn's checks and refreshes with the floor and with Better Auth.
func BenchmarkChecks(b *testing.B) {
	browsers := newBrowsers(*sessions)
	floor := &row{name: "floor", server: startFloor(b), clients: fixed(askingFloor(browsers))}
	rows := []*row{floor}
	for _, contender := range []func(*testing.B, string, []browser) []*row{ourRows, theirRows} {
		for _, engine := range engines {
			rows = append(rows, contender(b, engine, browsers)...)
		}
	}
	measure(b, rows)

	report(fmt.Sprintf("%d connections, %d sessions", connections, *sessions), "the floor", rows, func(*row) *row { return floor })
	for _, engine := range engines {
		if ours, theirs := find(rows, ourCheck+engine), find(rows, theirCheck+engine); ours != nil && theirs != nil {
			fmt.Printf("\nOn %s, get-session is %.1f times Better Auth's without its cache.\n", engine, ours.share(theirs))
		}
	}
	if *chartPath != "" {
		testkit.Must(b, os.WriteFile(*chartPath, chart(rows), 0o644))
	}
}

func ourRows(b *testing.B, engine string, browsers []browser) []*row {
	url := newDatabase(b, engine)
	seed(b, url, browsers)
	plain, _ := startSojourn(b, url, "")
	keyed, _ := startSojourn(b, url, apptest.ServiceKey)
	busy, _ := startSojourn(b, url, "") // The memory of its password hashes must not be counted in the other rows.
	devices := openDevices(b, keyed, browsers, tokenSessions)
	return slices.DeleteFunc([]*row{
		mixedRow(b, "sojourn mixed load, "+engine, busy, browsers, openDevices(b, keyed, browsers[len(browsers)/2:], tokenSessions)),
		{name: ourCheck + engine, server: plain, clients: fixed(gettingSession(browsers))},
		{name: "sojourn verify, " + engine, server: plain, clients: fixed(verifying(browsers))},
		{name: "sojourn verify by token, " + engine, server: plain, clients: fixed(verifyingTokens(devices))},
		{name: "sojourn introspect, " + engine, server: keyed, clients: fixed(introspecting(devices))},
		{name: "sojourn refresh, " + engine, server: plain, clients: fixed(refreshing(devices))},
	}, func(r *row) bool { return !wanted(r.name) })
}

func theirRows(b *testing.B, engine string, browsers []browser) []*row {
	if !wanted(theirCheck + engine) {
		return nil
	}
	url := newDatabase(b, engine)
	plain := startPeer(b, url, false)
	seedPeer(b, url, browsers)
	cached := startPeer(b, url, true)
	return []*row{
		{name: theirCheck + engine, server: plain, clients: fixed(gettingSession(browsers))},
		{name: theirCached + engine, server: cached, clients: func() []client { return gettingSession(withCacheCookies(b, cached, browsers[:tokenSessions])) }},
	}
}
