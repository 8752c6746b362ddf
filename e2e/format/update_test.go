package format

import (
	"encoding/json"
	"flag"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/value"
)

var update = flag.Bool("update", false, "write the fixture of the newest schema anew")

// notPortable matches what pg_dump writes for psql, or for its own release of PostgreSQL.
var notPortable = regexp.MustCompile(`(?m)^(--.*|\\.*|SET .*|SELECT pg_catalog\..*|)\n`)

func writeFixture(t *testing.T, dir, url string) {
	h := populate(t, url)
	encoded, err := json.MarshalIndent(h, "", "  ")
	testkit.Must(t, err)
	testkit.Must(t, os.MkdirAll(dir, 0o755))
	testkit.Must(t, os.WriteFile(filepath.Join(dir, engineOf(url)+".json"), append(encoded, '\n'), 0o644))
	if !db.IsPostgres(url) {
		testkit.Must(t, os.WriteFile(filepath.Join(dir, "sqlite.db"), read(t, filepath.Dir(url), filepath.Base(url)), 0o644))
		return
	}
	dump, err := exec.Command(testkit.Need(t, "pg_dump", "install PostgreSQL"), "--no-owner", "--no-privileges", "--inserts", url).Output()
	testkit.Must(t, err)
	testkit.Must(t, os.WriteFile(filepath.Join(dir, "postgres.sql"), notPortable.ReplaceAll(dump, nil), 0o644))
}

func restorePostgres(t *testing.T, url string, dump []byte) {
	conn, err := pgconn.Connect(t.Context(), url)
	testkit.Must(t, err)
	defer conn.Close(t.Context())
	testkit.Must(t, conn.Exec(t.Context(), string(dump)).Close())
}

// populate makes every kind of row, and closes the database.
func populate(t *testing.T, url string) held {
	// Dated so long ago that every session has expired: the test cannot come to depend on today's date unnoticed.
	h := held{At: time.Date(2020, time.January, 1, 0, 0, 0, 0, time.UTC), Secret: apptest.Secret, Password: apptest.Password, RetryKey: "the fixture's retry key"}
	n := start(t, url, h)
	service := n.Service()

	adminID := n.NewUser("admin@example.test", apptest.JSON{"role": "admin"})
	h.UserID = n.NewUser(ada, apptest.JSON{"name": "Ada Ünïcode 😀", "password": h.Password})
	h.TenantID = n.NewTenant("Acme", map[string]string{h.UserID: "owner"})
	service.Do(http.MethodPatch, "/api/v1/tenants/"+h.TenantID+"/config", apptest.JSON{"maxConcurrentSessions": 9, "updateAge": "10m", "modules": []string{"billing"}}).OK()
	service.Do(http.MethodPatch, "/api/v1/users/"+n.NewUser("banned@example.test"), apptest.JSON{"active": false}).OK()
	service.Do(http.MethodPut, "/api/v1/users/"+h.UserID+"/access/clients/client-1", nil)

	archived := n.Login(h.UserID)
	h.ArchivedID = archived.Text("session.id")
	n.Client().Post("/api/v1/logout", apptest.JSON{"refreshToken": archived.Text("refreshToken")}).Is(http.StatusNoContent)
	n.Clock.Advance(25 * time.Hour)
	n.RunSweep()
	h.At = n.Clock.Now()

	h.SpentToken = n.Login(h.UserID, apptest.JSON{"platform": "ios", "deviceId": "phone", "ipAddress": "203.0.113.7"}).Text("refreshToken")
	app := n.Client().With("Idempotency-Key", h.RetryKey).Post("/api/v1/refresh", apptest.JSON{"refreshToken": h.SpentToken}).OK()
	h.AccessToken, h.RefreshToken = app.Text("accessToken"), app.Text("refreshToken")

	browser, signedOut, impersonator, guest, portal := n.SignIn(ada), n.Browser(h.UserID), n.Browser(adminID), n.Client(), n.Client()
	signedOut.Copy().Post("/api/auth/sign-out", nil).OK()
	impersonator.Post("/api/auth/admin/impersonate-user", apptest.JSON{"userId": h.UserID}).OK()
	guest.Post("/api/auth/sign-in/anonymous", nil).OK()
	portal.Post("/api/client-auth/sign-up/email", apptest.JSON{"email": ada, "password": h.Password, "rememberMe": false}).OK()
	h.Cookies = map[string]map[string]string{
		"browser": browser.Cookies(), "signed out": signedOut.Cookies(), "impersonator": impersonator.Cookies(), "guest": guest.Cookies(), "portal": portal.Cookies(),
	}

	const organization = "/api/auth/organization/"
	h.TeamID = browser.Post(organization+"create-team", apptest.JSON{"name": "Audit"}).OK().Text("id")
	browser.Post(organization+"add-team-member", apptest.JSON{"teamId": h.TeamID, "userId": h.UserID}).OK()
	browser.Post(organization+"set-active-team", apptest.JSON{"teamId": h.TeamID}).OK()
	h.InvitationID = browser.Post(organization+"invite-member", apptest.JSON{"email": "grace@example.test", "role": "member", "teamId": h.TeamID}).OK().Text("id")

	n.Client().Post("/api/auth/request-password-reset", apptest.JSON{"email": ada}).OK()
	h.ResetToken = mailed(t, n, `reset-password/([\w-]+)`)
	n.Client().Post("/api/v1/login/email-otp/send", apptest.JSON{"email": ada}).OK()
	h.Code = mailed(t, n, `(?m)[ =](\d{6})"?$`)

	// These rows come from outside: an authenticator, an identity provider and another system's database.
	var publicKey string
	h.PasskeyKey, publicKey = newPasskey()
	n.Exec(`INSERT INTO passkeys (id, user_id, name, credential_id, public_key, counter, device_type, backed_up, transports, created_at)
		VALUES ('passkey-1', $1, 'Laptop', $2, $3, 0, 'singleDevice', FALSE, 'internal', $4)`, h.UserID, credentialID, publicKey, n.DB.Now())
	n.Exec(`INSERT INTO sso_accounts (realm, provider_id, subject, user_id, created_at) VALUES ('main', 'corp', 'ada', $1, $2)`, h.UserID, n.DB.Now())
	n.Exec(`INSERT INTO imported_rows (kind, id, realm, digest) VALUES ('passkeys', 'passkey-1', 'main', 1)`)

	h.TOTPKey, h.BackupCode = enrol(t, n, h)
	populateQueues(n)

	testkit.Must(t, n.Close())
	return h
}

// populateQueues adds the rows that would otherwise take a mail server, a webhook's endpoint and an identity provider.
func populateQueues(n *apptest.Node) {
	now := n.DB.Now()
	later := now.Add(365 * value.Day)
	n.Exec(`INSERT INTO audit_numbering (id, last_position, numbered_from, history_until) VALUES (1, 0, $1, $2) ON CONFLICT DO NOTHING`, now, now)
	n.Exec(`INSERT INTO audit_webhooks (id, position, configured_at) VALUES ('hook', 0, $1)`, now)
	n.Exec(`INSERT INTO audit_deliveries (endpoint_id, event_id, event_type, body, created_at, failures, next_try_at)
		VALUES ('hook', 'event-1', 'session.created', '{}', $1, 1, $2)`, now, later)
	n.Exec(`INSERT INTO auth_mail_queue (id, secret_id, sealed, tries, next_try_at, expires_at) VALUES ('mail-1', 'other', 'sealed', 1, $1, $2)`, later, later)
	n.Exec(`INSERT INTO provider_logins (id, provider_id, subject, expires_at) VALUES ('login-1', 'corp', 'ada', $1)`, later)
}

func mailed(t *testing.T, n *apptest.Node, pattern string) string {
	match := regexp.MustCompile(pattern).FindStringSubmatch(n.Logged())
	if match == nil {
		t.Fatalf("no mail matches %s", pattern)
	}
	return match[1]
}
