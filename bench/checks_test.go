package bench

import (
	"fmt"
	"os"
	"slices"
	"testing"
)

// The names of the rows, to be completed with an engine.
const (
	ourCheck    = "sojourn get-session, "
	theirCheck  = "Better Auth get-session, "
	theirCached = "Better Auth with its cookie cache, "
)

// tokenSessions is how many the introspected tokens are drawn from, and how many browsers hold a cache cookie.
const tokenSessions = 1000

// BenchmarkChecks compares sojourn's checks and refreshes with the floor and with Better Auth.
func BenchmarkChecks(b *testing.B) {
	browsers := newBrowsers(*sessions)
	floor := &row{name: "floor", server: startFloor(b), clients: fixed(askingFloor(browsers))}
	rows := []*row{floor}
	for _, engine := range engines {
		rows = slices.Concat(rows, ourRows(b, engine, browsers), theirRows(b, engine, browsers))
	}
	measure(b, rows)

	report(fmt.Sprintf("%d connections, %d sessions", connections, *sessions), "the floor", rows, func(*row) *row { return floor })
	for _, engine := range engines {
		if ours, theirs := find(rows, ourCheck+engine), find(rows, theirCheck+engine); ours != nil && theirs != nil {
			fmt.Printf("\nOn %s, get-session is %.1f times Better Auth's without its cache.\n", engine, ours.median().rate/theirs.median().rate)
		}
	}
	if *chartPath != "" {
		must(b, os.WriteFile(*chartPath, chart(rows), 0o644))
	}
}

func ourRows(b *testing.B, engine string, browsers []browser) []*row {
	var devices []device
	rows := slices.DeleteFunc([]*row{
		{name: ourCheck + engine, clients: fixed(gettingSession(browsers))},
		{name: "sojourn verify, " + engine, clients: fixed(verifying(browsers))},
		{name: "sojourn introspect, " + engine, clients: func() []client { return introspecting(devices) }},
		{name: "sojourn refresh, " + engine, clients: func() []client { return refreshing(devices) }},
	}, func(r *row) bool { return !wanted(r.name) })
	if len(rows) == 0 {
		return nil
	}
	url := newDatabase(b, engine)
	seed(b, url, browsers)
	s, _ := startSojourn(b, url)
	devices = openDevices(b, s, browsers, tokenSessions)
	for _, r := range rows {
		r.server = s
	}
	return rows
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
