package openapi

import (
	"net/http"
	"net/url"
	"time"

	"github.com/pquerna/otp/totp"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

// linkToken finds the token in a link that the server has logged.
const linkToken = `[?&]token=([\w-]+)`

func (t tour) secondFactor() {
	const email = "factor@example.com"
	own := JSON{"password": apptest.Password}
	id := t.NewUser(email, own)
	c := t.SignIn(email)
	c.Post("/api/auth/verify-password", own).OK()
	c.Get("/.well-known/device-bound-sessions").OK()
	c.With("Sec-Secure-Session-Id", "ended").Post("/api/auth/binding/refresh", nil).OK()
	c.Post("/api/auth/update-session", JSON{"theme": "dark"}).OK()
	c.Post("/api/auth/reauthenticate", own).OK()

	enrol := func() {
		uri, _ := url.Parse(c.Post("/api/auth/two-factor/enable", own).OK().Text("totpURI"))
		code, err := totp.GenerateCode(uri.Query().Get("secret"), time.Now())
		if err != nil {
			t.t.Fatal(err)
		}
		c.Post("/api/auth/two-factor/verify-totp", JSON{"code": code}).OK()
	}
	enrol()
	c.Post("/api/auth/two-factor/get-totp-uri", own).OK()
	codes := c.Post("/api/auth/two-factor/generate-backup-codes", own).OK()

	credentials, browser := JSON{"email": email, "password": apptest.Password}, t.Client()
	browser.Post("/api/auth/sign-in/email", credentials).OK()
	browser.Post("/api/auth/two-factor/verify-backup-code", JSON{"code": codes.Text("backupCodes.0")}).OK()
	challenge := t.Client().Post("/api/v1/login", credentials).Is(http.StatusUnauthorized).Text("challenge")
	t.Client().Post("/api/v1/login/two-factor", JSON{"challenge": challenge, "code": codes.Text("backupCodes.1")}).OK()

	c.Post("/api/auth/two-factor/disable", own).OK()
	t.Service().Delete("/api/v1/users/" + id + "/two-factor").OK()
}

func (t tour) addresses() {
	c := t.Browser(t.NewUser("first@example.com"))
	mailed := func(path, email, pattern string) string {
		offset := len(t.server.Log())
		c.Post(path, JSON{"newEmail": email}).OK()
		return t.logged(offset, pattern)
	}
	c.Post("/api/auth/verify-email/reject", JSON{"token": mailed("/api/auth/change-email", "unwanted@example.com", linkToken)}).OK()
	c.Post("/api/auth/verify-email", JSON{"token": mailed("/api/auth/change-email", "second@example.com", linkToken)}).OK()
	code := mailed("/api/auth/email-otp/request-email-change", "third@example.com", `\b(\d{6})\b`)
	c.Post("/api/auth/email-otp/change-email", JSON{"newEmail": "third@example.com", "otp": code}).OK()
	t.Client().Post("/api/auth/forget-password/email-otp", JSON{"email": "nobody@example.com"}).OK()
}

func (t tour) magicLinks() {
	ask := JSON{"email": "link@example.com", "callbackURL": "/"}
	t.Client().Get("/api/auth/magic-link/verify?token=" + t.mailed("/api/auth/sign-in/magic-link", ask, linkToken)).OK()
	t.Client().Post("/api/auth/magic-link/verify", JSON{"token": t.mailed("/api/auth/sign-in/magic-link", ask, linkToken)}).OK()
	t.Client().Post("/api/v1/login/magic-link", JSON{"token": t.mailed("/api/v1/login/magic-link/send", ask, linkToken)}).OK()
}
