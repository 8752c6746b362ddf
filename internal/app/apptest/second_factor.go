package apptest

import (
	"time"

	"github.com/pquerna/otp"
	"github.com/pquerna/otp/totp"

	"github.com/sojourn/sojourn/internal/testkit"
)

// AuthenticatorApp holds a user's second factor, with the backup codes that came with its key.
type AuthenticatorApp struct {
	BackupCodes []string

	node *Node
	key  string
}

// BeginEnrolment asks for a second factor, which is not in force until one of its codes is verified.
// The client's user has either Password or no password.
func (c *Client) BeginEnrolment() *AuthenticatorApp {
	c.node.t.Helper()
	var reply struct {
		TOTPURI     string
		BackupCodes []string
	}
	c.Post("/api/auth/two-factor/enable", JSON{"password": Password}).OK().Decode(&reply)
	key, err := otp.NewKeyFromURL(reply.TOTPURI)
	testkit.Must(c.node.t, err)
	return &AuthenticatorApp{reply.BackupCodes, c.node, key.Secret()}
}

// Enrol gives the client's user a second factor.
func (c *Client) Enrol() *AuthenticatorApp {
	c.node.t.Helper()
	app := c.BeginEnrolment()
	c.Post("/api/auth/two-factor/verify-totp", app.Next()).OK().Has("user.twoFactorEnabled", true)
	return app
}

// Next returns a request body with a code. It first moves the clock to a new code, since each works once.
func (a *AuthenticatorApp) Next() JSON {
	a.node.Clock.Advance(30 * time.Second)
	code, err := totp.GenerateCode(a.key, a.node.Clock.Now())
	testkit.Must(a.node.t, err)
	return JSON{"code": code}
}
