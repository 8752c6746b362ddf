package sso

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

var (
	// ErrNotLinked matches both reasons for which a person may not join the user who has their address.
	ErrNotLinked = fault.Forbidden.New("ACCOUNT_NOT_LINKED",
		"a user with this address exists, and the provider does not vouch for it: sign in another way, then link the provider")
	errLinkedAsAnother = fault.Forbidden.New("ACCOUNT_NOT_LINKED",
		"the user with this address is linked to another person at this provider: sign in another way, or ask an admin to unlink it")

	// ErrNoEmail refuses a person who is not linked yet and has no address.
	ErrNoEmail = fault.Invalid.New("EMAIL_NOT_FOUND", "the identity provider gave no valid address: have it release the email claim or attribute")
)

// identify locks the user whom a provider has named, and creates or links them if need be.
func (m Method) identify(ctx context.Context, tx *db.Tx, p *Provider, who identity, from signin.Client) (none signin.Proof, err error) {
	who.Email, _ = user.ParseEmail(who.Email) // Someone who is already linked needs no address.
	proof := signin.Proof{ProviderID: p.ID, MultiFactor: p.SecondFactor == config.SecondFactorByProvider}
	l, err := lockLink(ctx, tx, from.Realm, p.ID, who)
	if err != nil {
		return none, err
	}
	if l == nil {
		if proof.User, proof.NewUser, err = m.findOrCreateUser(ctx, tx, p, from.Realm, who); err != nil {
			return none, err
		}
		// While that waited for the user's lock, another sign-in of the same person may have made the link.
		if l, err = lockLink(ctx, tx, from.Realm, p.ID, who); err != nil {
			return none, err
		}
	}
	if l != nil {
		proof.User, err = user.Lock(ctx, tx, l.UserID)
	} else if !proof.NewUser {
		err = checkJoin(ctx, tx, p, proof.User, who)
	}
	if err != nil {
		return none, err
	}
	u := proof.User
	if who.hasAddressOf(u) && p.trustedFor(who) {
		// This may drop all of the user's links. saveLink then stores this one again.
		if err := m.ProveAddress(ctx, tx, u, from); err != nil {
			return none, err
		}
	}
	if l == nil && u.TwoFactorEnabled && !proof.MultiFactor {
		proof.Link, err = json.Marshal(deferredLink{p.ID, who})
		return proof, err
	}
	return proof, m.saveLink(tx, p, u, l, who)
}

// deferredLink is a new link that waits for its user's second factor.
type deferredLink struct {
	ProviderID string
	Who        identity
}

// SaveDeferredLink stores the Link of a Proof, for a user who is locked.
func (m Method) SaveDeferredLink(ctx context.Context, tx *db.Tx, u *user.User, encoded json.RawMessage) error {
	var deferred deferredLink
	if err := json.Unmarshal(encoded, &deferred); err != nil {
		return err
	}
	p, err := m.Providers.ByID(deferred.ProviderID)
	if err != nil {
		return err
	}
	// Another sign-in may have linked this person, or another, while this one waited.
	l, err := lockLink(ctx, tx, u.Realm, p.ID, deferred.Who)
	switch {
	case err != nil:
		return err
	case l == nil:
		if err := checkJoin(ctx, tx, p, u, deferred.Who); err != nil {
			return err
		}
	case l.UserID != u.ID:
		return ErrLinkedToAnotherUser
	}
	return m.saveLink(tx, p, u, l, deferred.Who)
}

// findOrCreateUser goes by the address, for someone whom the provider has not sent before.
func (m Method) findOrCreateUser(ctx context.Context, tx *db.Tx, p *Provider, realm string, who identity) (*user.User, bool, error) {
	if err := who.requireEmail(); err != nil {
		return nil, false, err
	}
	newcomer := user.User{Realm: realm, Email: who.Email, EmailVerified: p.trustedFor(who), Name: value.Clip(who.Name, 256)}
	if fault.Line("picture", who.Image, 2048) == nil {
		newcomer.Image = value.Text(who.Image)
	}
	return m.FindOrCreate(ctx, tx, newcomer)
}

// checkJoin decides whether a person may sign in as the existing user who has their address.
func checkJoin(ctx context.Context, tx *db.Tx, p *Provider, u *user.User, who identity) error {
	if !p.trustedFor(who) {
		return ErrNotLinked
	}
	// A provider can give a leaver's address to a newcomer, who must not get the leaver's account.
	others, err := db.Count(ctx, tx, `SELECT count(*) FROM sso_accounts WHERE user_id = $1 AND provider_id = $2`, u.ID, p.ID)
	if err != nil {
		return err
	}
	if others > 0 {
		return errLinkedAsAnother
	}
	return nil
}

func (who identity) requireEmail() error {
	if who.LookupFailure != "" {
		return errUnreachable.Because(errors.New(who.LookupFailure))
	}
	if who.Email == "" {
		return ErrNoEmail
	}
	return nil
}
