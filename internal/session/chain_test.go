package session_test

import (
	"fmt"
	"net/http"
	"sync"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
)

const noRateLimit = "rateLimit: {enabled: false}\n"

// phone holds a token session, and every refresh token that it has had.
type phone struct {
	t         *testing.T
	n         *apptest.Node
	sessionID string
	tokens    []string
}

func newPhone(t *testing.T, n *apptest.Node, email string) *phone {
	opened := n.Login(n.NewUser(email), apptest.JSON{"platform": "ios"})
	return &phone{t, n, opened.Text("session.id"), []string{opened.Text("refreshToken")}}
}

func (p *phone) newest() string { return p.tokens[len(p.tokens)-1] }

func (p *phone) send(token string) *apptest.Reply {
	return p.n.Client().Post("/api/v1/refresh", apptest.JSON{"refreshToken": token})
}

// refresh moves the clock on by pause before each refresh.
func (p *phone) refresh(times int, pause time.Duration) {
	for range times {
		p.n.Clock.Advance(pause)
		l, err := p.n.Sessions.Refresh(p.t.Context(), "main", p.newest(), "", session.Holder{})
		if err != nil {
			p.t.Errorf("refresh %d: %v", len(p.tokens), err)
			return
		}
		p.tokens = append(p.tokens, l.Credential)
	}
}

func (p *phone) logOut() {
	p.n.Client().Post("/api/v1/logout", apptest.JSON{"refreshToken": p.newest()}).Is(http.StatusNoContent)
}

// pages follows the cursor to the oldest token, and returns all the tokens in order with the size of each page.
func (p *phone) pages() (tokens []session.RefreshToken, sizes string) {
	for cursor := ""; ; {
		var page session.Record
		p.n.Service().Get("/api/v1/sessions/" + p.sessionID + "?cursor=" + cursor).OK().Decode(&page)
		tokens, sizes = append(page.RefreshTokens, tokens...), sizes+fmt.Sprint(len(page.RefreshTokens), " ")
		if cursor = string(page.NextCursor); cursor == "" {
			return tokens, sizes
		}
	}
}

func TestLongChainIsPagedLiveEndedAndArchived(t *testing.T) {
	apptest.Each(t, "session: {archiveAfter: 1d}", func(t *testing.T, n *apptest.Node) {
		p := newPhone(t, n, "ada@example.com")
		expect := func(wantSizes string, lastReason session.Reason) {
			t.Helper()
			tokens, sizes := p.pages()
			if sizes != wantSizes || tokens[len(tokens)-1].RevokeReason != lastReason {
				t.Fatalf("pages of %s, ending in %+v", sizes, tokens[len(tokens)-1])
			}
			for i, token := range tokens[:len(tokens)-1] {
				if token.RevokedAt != tokens[i+1].CreatedAt || token.ID == tokens[i+1].ID || token.RevokeReason != session.TokenRotation ||
					token.ExpiresAt.Sub(token.CreatedAt).Std() != 7*24*time.Hour {
					t.Fatalf("token %d is %+v, and the next %+v", i, token, tokens[i+1])
				}
			}
		}
		p.refresh(999, 1001*time.Millisecond)
		expect("1000 ", "")
		p.refresh(1, time.Second)
		expect("1000 1 ", "")
		p.logOut()
		expect("1000 1 ", session.UserLogout)
		n.Clock.Advance(48 * time.Hour)
		n.RunSweep()
		if n.Count(`SELECT count(*) FROM archived_sessions`) != 1 {
			t.Fatal("the session was not archived")
		}
		expect("1000 1 ", session.UserLogout)
		n.Service().Get("/api/v1/sessions/"+p.sessionID+"?cursor=older").Refused(http.StatusBadRequest, "VALIDATION_ERROR")
	})
}

func TestSpentTokenKeepsTheExpiryThatItsSessionCutShort(t *testing.T) {
	apptest.Each(t, "session: {hardExpiry: {mobile: 1h}}", func(t *testing.T, n *apptest.Node) {
		p := newPhone(t, n, "ada@example.com")
		p.refresh(2, 1234*time.Millisecond)
		record := n.Record(p.sessionID)
		record.Has("refreshTokens.1.expiresAt", record.Text("expiresAt"))
	})
}

func TestSessionMayRefresh120TimesAMinute(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		p, other := newPhone(t, n, "ada@example.com"), newPhone(t, n, "bob@example.com")
		p.refresh(1, 0)
		n.Clock.Advance(20 * time.Second)
		p.refresh(118, 0)
		withKey := n.Client().With("Idempotency-Key", "the-120th-refresh")
		body := apptest.JSON{"refreshToken": p.newest()}
		p.tokens = append(p.tokens, withKey.Post("/api/v1/refresh", body).OK().Text("refreshToken"))

		p.n = n.Another()
		if wait := p.send(p.newest()).Refused(http.StatusTooManyRequests, "TOO_MANY_REQUESTS").Header.Get("Retry-After"); wait != "40" {
			t.Errorf("Retry-After is %q", wait)
		}
		withKey.Post("/api/v1/refresh", body).OK().Has("refreshToken", p.newest())
		other.refresh(1, 0)

		// The refused token was not spent, and only the first refresh has left the window.
		p.refresh(1, 40*time.Second)
		p.send(p.newest()).Refused(http.StatusTooManyRequests, "TOO_MANY_REQUESTS")
		p.logOut()
	})
	apptest.Each(t, noRateLimit, func(t *testing.T, n *apptest.Node) { newPhone(t, n, "ada@example.com").refresh(130, 0) })
}

func TestARefreshStoresUnder150Bytes(t *testing.T) {
	const sessions, refreshes = 25, 500
	apptest.Each(t, noRateLimit, func(t *testing.T, n *apptest.Node) {
		var phones []*phone
		for i := range sessions {
			phones = append(phones, newPhone(t, n, fmt.Sprintf("user%d@example.com", i)))
		}
		size := `SELECT page_count * page_size FROM pragma_page_count, pragma_page_size`
		if db.IsPostgres(n.Config.DatabaseURL) { // the rest of the database holds dead rows, which vacuum frees
			size = `SELECT pg_total_relation_size('refresh_history') + pg_total_relation_size('refresh_chains')`
		}
		refreshAll := func(times int) {
			var clients sync.WaitGroup
			for _, p := range phones {
				clients.Go(func() { p.refresh(times, time.Second) })
			}
			clients.Wait()
		}
		refreshAll(20) // Each table's first pages are a fixed cost, which would weigh too much at this size.
		before := n.Count(size)
		refreshAll(refreshes)
		each := (n.Count(size) - before) / (sessions * refreshes)
		t.Logf("a refresh stores %d bytes", each)
		if each >= 150 {
			t.Fail()
		}
	})
}
