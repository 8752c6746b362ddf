package bench

import (
	"bytes"
	"log/slog"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/dpop/dpoptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

// BenchmarkBinding compares checks of bound sessions with those of unbound ones, on one server.
func BenchmarkBinding(b *testing.B) {
	browsers, key := newBrowsers(*sessions), dpoptest.NewKey()
	unbound, bound := browsers[:len(browsers)/2], slices.Clone(browsers[len(browsers)/2:])
	var rows []*row
	for _, engine := range engines {
		url := newDatabase(b, engine)
		seed(b, url, browsers)
		s, _ := startWith(b, url, "session: {binding: optional}\n")
		devices := openDevices(b, s, browsers, tokenSessions)
		boundDevices := openDevices(b, s, bound, tokenSessions)

		// The sessions are bound in place, and dated back so that they need their proof.
		cfg, err := config.Load(config.Env{DatabaseURL: url, Secret: apptest.Secret, YAML: "session: {bindingRefresh: 1h}", Logger: slog.New(slog.DiscardHandler)})
		testkit.Must(b, err)
		a, err := app.Open(b.Context(), cfg, nil)
		testkit.Must(b, err)
		testkit.Must(b, a.DB.Write(b.Context(), func(tx *db.Tx) error {
			tx.Do(`UPDATE sessions SET created_at = created_at - 3600000, key_id = CASE WHEN user_id >= $1 THEN $2 END`, bound[0].userID, key.Thumbprint())
			return nil
		}))
		proof := "; better-auth.session_proof=" + a.Sessions.KeyProof(key.Thumbprint())
		testkit.Must(b, a.Close())
		analyze(b, url)
		for i := range bound {
			bound[i].cookie = browsers[len(unbound)+i].cookie + proof
		}

		rows = append(rows,
			&row{name: ourCheck + engine, server: s, clients: fixed(gettingSession(unbound))},
			&row{name: "get-session of a bound cookie, " + engine, server: s, clients: fixed(checking(getSessionPath, slices.Clone(bound), isBound))},
			&row{name: "verify by bearer token, " + engine, server: s, clients: fixed(verifyingTokens(devices))},
			&row{name: "verify by DPoP, " + engine, server: s, clients: func() []client { return proving(key, boundDevices) }},
		)
	}
	measure(b, rows)
	report("Bound sessions", "an unbound cookie's rate", rows, quiet(rows))
}

// proving signs its proofs ahead, so that the clients do not take the server's processor time.
func proving(key dpoptest.Key, devices []device) []client {
	const mostPerSecond = 20_000
	each := int((*roundTime+time.Second).Seconds()*mostPerSecond) / connections
	return clients(func() client {
		own, proofs := devices[rand.IntN(len(devices))], make([]string, each)
		for i := range proofs {
			proofs[i] = key.Proof("GET", eventsBaseURL+"/api/session/verify", own.accessToken, time.Now())
		}
		sent := 0
		return client{
			request: func(buf []byte) []byte {
				sent++
				return appendVerify(buf, "Authorization: DPoP ", own.accessToken, "\r\nDPoP: ", proofs[sent%each])
			},
			right: func(head, _ []byte) bool { return between(head, "X-Session-Id: ", "\r") == own.id },
		}
	})
}

func isBound(_, body, id []byte) bool {
	return bytes.Contains(body, id) && bytes.Contains(body, []byte(`"bound":true`))
}
