package sso

import (
	"context"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

var (
	errNotLinked = fault.Forbidden.New("ACCOUNT_NOT_LINKED",
		"a user with this address exists, and the provider is not trusted for it: sign in another way, or add the domain to the provider's domains")
	errNoEmail = fault.Invalid.New("EMAIL_NOT_FOUND", "the identity provider gave no valid address: have it release the email claim or attribute")
)

// identify locks the user whom a provider has named, and reports whether that user is new.
func (m Method) identify(ctx context.Context, tx *db.Tx, p *Provider, realm string, who identity) (u *user.User, created bool, err error) {
	if who.Subject == "" || fault.Line("subject", who.Subject, 512) != nil {
		return nil, false, invalidResponse("it has no usable subject")
	}
	who.Email, _ = user.ParseEmail(who.Email) // Someone who is already linked needs no address.
	link := account{realm, p.ID, who.Subject}

	u, err = link.lockUser(ctx, tx)
	if u == nil && err == nil {
		u, created, err = m.join(ctx, tx, p, realm, who)
	}
	if err == nil && u.Email == who.Email && p.trustedFor(who) {
		err = m.ProveAddress(ctx, tx, u)
	}
	if err == nil {
		err = link.attach(tx, u)
	}
	return u, created, err
}

// join finds or makes the user of someone whom the provider has not sent before.
func (m Method) join(ctx context.Context, tx *db.Tx, p *Provider, realm string, who identity) (*user.User, bool, error) {
	if who.Email == "" {
		return nil, false, errNoEmail
	}
	newcomer := user.User{Realm: realm, Email: who.Email, EmailVerified: p.trustedFor(who), Name: value.Clip(who.Name, 256)}
	if fault.Line("picture", who.Image, 2048) == nil {
		newcomer.Image = value.Text(who.Image)
	}
	u, created, err := m.FindOrCreate(ctx, tx, newcomer)
	if err == nil && !created && !p.trustedFor(who) {
		err = errNotLinked
	}
	return u, created, err
}

// account is one person at one provider.
type account struct{ realm, providerID, subject string }

// lockUser returns the user to whom the account is linked, or nil.
func (a account) lockUser(ctx context.Context, tx *db.Tx) (*user.User, error) {
	const linked = `id = (SELECT user_id FROM sso_accounts WHERE realm = $1 AND provider_id = $2 AND subject = $3)`
	user.LockAll(tx, linked, a.realm, a.providerID, a.subject)
	// In a second statement, which sees the link go if that is what the lock waited for.
	return db.One(ctx, tx, (*user.User).Fields,
		`SELECT `+user.Columns.String()+` FROM users WHERE `+linked+` FOR NO KEY UPDATE`, a.realm, a.providerID, a.subject)
}

func (a account) attach(tx *db.Tx, u *user.User) error {
	added, err := tx.Exec(`INSERT INTO sso_accounts (realm, provider_id, subject, user_id, created_at) VALUES ($1, $2, $3, $4, $5)
		ON CONFLICT (realm, provider_id, subject) DO NOTHING`, a.realm, a.providerID, a.subject, u.ID, tx.Now())
	if added > 0 {
		audit.Record(tx, u.Event("user.sso_linked", audit.User(u.ID), audit.Detail{"providerId": a.providerID}))
	}
	return err
}
