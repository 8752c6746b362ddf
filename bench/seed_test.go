package bench

import (
	"context"
	"fmt"
	"log/slog"
	"net/url"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	sqlite   = "SQLite"
	postgres = "PostgreSQL"

	sessionsPerUser = 2
	userAgent       = "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36"
)

var engines = []string{sqlite, postgres}

// newDatabase returns an empty one, with its engine's default settings.
func newDatabase(b *testing.B, engine string) string {
	if engine == sqlite {
		return filepath.Join(b.TempDir(), "bench.db")
	}
	return testkit.StartPostgres(b).URL
}

// browser is one live cookie session.
type browser struct{ id, userID, token, cookie string }

var signer = secret.NewKeyring(apptest.Secret, "").Current()

func newBrowsers(count int) []browser {
	browsers := make([]browser, count)
	var userID string
	for i := range browsers {
		if i%sessionsPerUser == 0 {
			userID = value.NewID()
		}
		token := secret.NewToken()
		browsers[i] = browser{value.NewID(), userID, token, apptest.SessionCookie + "=" + url.QueryEscape(signer.Sign(token))}
	}
	return browsers
}

func emailOf(i int) string { return fmt.Sprintf("user%d@example.com", i) }

// seed fills a database with copies of one user and one session that the engine
// made, as opening a million sessions one by one would take most of an hour.
func seed(b *testing.B, databaseURL string, browsers []browser) {
	ctx, cancel := context.WithTimeout(b.Context(), time.Hour)
	defer cancel()
	cfg, err := config.Load(config.Env{DatabaseURL: databaseURL, Secret: apptest.Secret, Logger: slog.New(slog.DiscardHandler)})
	testkit.Must(b, err)
	a, err := app.Open(ctx, cfg, nil)
	testkit.Must(b, err)
	defer a.Close()
	model, err := a.Accounts.Create(ctx, audit.System, account.NewUser{Realm: config.MainRealm, Email: "model@example.com", Name: "Ada Lovelace", Password: apptest.Password})
	testkit.Must(b, err)
	opened, err := db.Transact(ctx, a.DB, func(tx *db.Tx) (*session.Live, error) {
		return a.Sessions.Open(ctx, tx, session.Request{
			UserID: model.ID, Kind: session.Cookie, Method: config.EmailAndPassword, UserAgent: userAgent, IPAddress: "203.0.113.7",
		})
	})
	testkit.Must(b, err)

	copyUser := copyRow(b, a.DB, "users", "id", "email")
	copySession := copyRow(b, a.DB, "sessions", "id", "user_id", "token_hash", "created_at", "last_active_at")
	// The sign-ins are spread over a month, as the admin's charts would find them.
	gap := 30 * value.Day / value.Duration(len(browsers))
	const batch = 20_000
	for start := 0; start < len(browsers); start += batch {
		testkit.Must(b, a.DB.Write(ctx, func(tx *db.Tx) error {
			for i := start; i < min(start+batch, len(browsers)); i++ {
				if i%sessionsPerUser == 0 {
					tx.Do(copyUser, model.ID, browsers[i].userID, emailOf(i/sessionsPerUser))
				}
				at := opened.CreatedAt.Add(-gap * value.Duration(len(browsers)-i))
				tx.Do(copySession, opened.ID, browsers[i].id, browsers[i].userID, secret.Hash(browsers[i].token), at, at)
			}
			tx.Do(`UPDATE session_tally_progress SET tallied_until = 0`) // The sweep below adds the month up.
			return nil
		}))
	}
	analyze(b, databaseURL)
	// A server adds up an hour at a time. Left to the servers' first sweep, the whole month would fall into a measurement.
	testkit.Must(b, a.Sweep(ctx))
}

// copyRow returns a statement that copies the row with id $1, with these columns from $2 on.
func copyRow(b *testing.B, d *db.DB, table string, replaced ...string) string {
	names, err := db.Column[string](b.Context(), d, `SELECT name FROM pragma_table_info($1)`, table)
	if err != nil {
		names, err = db.Column[string](b.Context(), d, `SELECT column_name FROM information_schema.columns
			WHERE table_name = $1 AND is_generated = 'NEVER' ORDER BY ordinal_position`, table)
	}
	testkit.Must(b, err)
	columns := strings.Join(names, ", ")
	for i, name := range names {
		for n, column := range replaced {
			if name == column {
				sqlType := "TEXT"
				if strings.HasSuffix(replaced[n], "_at") {
					sqlType = "BIGINT"
				}
				names[i] = fmt.Sprintf("CAST($%d AS %s)", n+2, sqlType)
			}
		}
	}
	return `INSERT INTO ` + table + ` (` + columns + `) SELECT ` + strings.Join(names, ", ") + ` FROM ` + table + ` WHERE id = $1`
}
