package format

import (
	"net/url"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

const grace = "grace.hopper@example.test"

// enrol adds a user with a second factor, and returns its key and a backup code.
func enrol(t *testing.T, n *apptest.Node, h held) (key, backupCode string) {
	c := n.Browser(n.NewUser(grace, apptest.JSON{"password": h.Password}))
	enabled := c.Post("/api/auth/two-factor/enable", apptest.JSON{"password": h.Password}).OK()
	uri, err := url.Parse(enabled.Text("totpURI"))
	testkit.Must(t, err)
	key = uri.Query().Get("secret")
	code, err := totp.GenerateCode(key, n.Clock.Now())
	testkit.Must(t, err)
	c.Post("/api/auth/two-factor/verify-totp", apptest.JSON{"code": code}).OK()
	return key, enabled.Text("backupCodes.0")
}

func TestStoredSecondFactorStillWorks(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		n, h := open(t, "testdata/0002", url)
		n.Clock.Advance(time.Minute)
		current, err := totp.GenerateCode(h.TOTPKey, n.Clock.Now())
		testkit.Must(t, err)
		for _, code := range []string{current, h.BackupCode} {
			challenge := n.Client().Post("/api/v1/login", apptest.JSON{"email": grace, "password": h.Password}).Is(401).Text("challenge")
			n.Client().Post("/api/v1/login/two-factor", apptest.JSON{"challenge": challenge, "code": code}).OK()
		}
	})
}
