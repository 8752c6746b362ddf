package sso

import (
	"context"
	"errors"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/ticket"
)

// logoutEvent is the member of the events claim that marks a logout token.
const logoutEvent = "http://schemas.openid.net/event/backchannel-logout"

func (c *claims) isLogout() bool {
	_, isObject := c.Events[logoutEvent].(map[string]any)
	return isObject
}

func invalidLogoutToken(why error) *fault.Error {
	return fault.Invalid.New("INVALID_LOGOUT_TOKEN", "the logout token is not valid: %v", why)
}

// Logout implements OpenID Connect Back-Channel Logout. It ends the sessions that came from the provider's
// session that the token names, or from all of its subject's. It does so in every realm, as realms share their providers.
func (m Method) Logout(ctx context.Context, providerID, token string) error {
	p, err := m.Providers.ByID(providerID)
	if err != nil {
		return invalidLogoutToken(errors.New("no provider has the id in the path"))
	}
	client, ok := p.protocol.(*oidcClient)
	if !ok || p.Type != config.OIDC {
		return invalidLogoutToken(errors.New("only a provider of type oidc can send one"))
	}
	now := m.DB.Now()
	d, err := client.discovery.get(ctx, now)
	if err != nil {
		return err
	}
	c, err := client.verifyJWT(ctx, now, d, token, []string{p.ClientID})
	if err != nil {
		return invalidLogoutToken(err)
	}
	if err := c.checkLogout(); err != nil {
		return invalidLogoutToken(err)
	}
	// One transaction, so that the provider can send the token again if this fails.
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		first, err := ticket.MarkUsed(tx, "logout token", p.ID+" "+c.ID, c.validUntil().Add(clockSkew))
		if err != nil {
			return err
		}
		if !first {
			return invalidLogoutToken(errors.New("it has been used"))
		}
		return m.Sessions.EndProviderLogins(ctx, tx, session.ProviderLogin{ProviderID: p.ID, Subject: c.Subject, SID: string(c.SessionID)})
	})
}

// checkLogout makes the checks that keep an ID token from passing as a logout token.
func (c *claims) checkLogout() error {
	switch {
	case !c.isLogout():
		return errors.New("its events claim lacks the logout event")
	case c.Nonce != nil:
		return errors.New("it has a nonce")
	case c.ID == "":
		return errors.New("it has no jti")
	case c.Subject == "" && c.SessionID == "":
		return errors.New("it has neither sub nor sid")
	case fault.Line("sub", c.Subject, maxSubject) != nil || fault.Line("sid", string(c.SessionID), maxSubject) != nil:
		return errors.New("its sub or sid is not an id")
	}
	return nil
}
