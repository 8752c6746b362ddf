package sso

import (
	"context"
	"net/url"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/ticket"
)

// CookieApp is a native app that keeps a cookie session, as Better Auth's Expo plugin does.
// It starts an attempt itself, and then opens the system browser, which has none of its cookies.
type CookieApp struct {
	Link      string // one that opens it
	UserAgent string
	Cookies   string // its Cookie header at the start

	URLHash   string // of the provider's address that it was given
	InBrowser bool   // a browser has taken the attempt over
}

var errNotForApp = fault.Field("authorizationURL",
	"is not that of a sign-in that is waiting for a browser, with a callbackURL whose app scheme is in trustedOrigins")

// MoveToBrowser hands an app's attempt to the first browser that presents its authorization URL.
// From then on, only the holder of the secret behind challenge can bring the provider's answer.
func (m Method) MoveToBrowser(ctx context.Context, realm, authorizationURL, challenge string) error {
	parsed, err := url.Parse(authorizationURL)
	if err != nil {
		return errNotForApp
	}
	state := parsed.Query().Get("state")
	if parsed.Query().Has("SAMLRequest") {
		state = parsed.Query().Get("RelayState")
	}
	// An error undoes the transaction, and so leaves the attempt as it was.
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		a, err := m.decrypt(ticket.Redeem(ctx, tx, statePurpose, realm, state))
		switch {
		case err != nil:
			return err
		case a == nil || a.App == nil || a.App.URLHash != secret.Hash(authorizationURL):
			return errNotForApp
		case a.App.InBrowser && a.Challenge != challenge:
			return errNotForApp
		}
		a.Challenge, a.App.InBrowser = challenge, true
		return m.storeIn(tx, statePurpose, state, a, a.ExpiresAt.Sub(tx.Now()))
	})
}

// ReturnsToApp reports whether the browser that ends the attempt is acting for a CookieApp.
func (a *Attempt) ReturnsToApp() bool { return a.App != nil && a.App.InBrowser }
