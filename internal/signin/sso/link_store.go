package sso

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// link is a row of sso_accounts. It ties a person at a provider to a user.
type link struct {
	Realm      string
	ProviderID string
	// Subject is the id under which the link was first stored. It never changes, so that a repeated import finds its rows.
	Subject string
	// StableID is set once the provider has sent one. From then on, the link does not match a person with another.
	StableID     value.Text
	UserID       string
	Scopes       value.Text // joined with spaces
	SealedTokens value.Text
	CreatedAt    value.Time
	UpdatedAt    value.Time // zero in a link that nobody has signed in with since it was imported or migrated
}

var linkColumns = db.Names(`realm provider_id subject stable_id user_id scopes sealed_tokens created_at updated_at`)

func (l *link) fields() []any {
	return []any{&l.Realm, &l.ProviderID, &l.Subject, &l.StableID, &l.UserID, &l.Scopes, &l.SealedTokens, &l.CreatedAt, &l.UpdatedAt}
}

// findLinks returns the links of a person, the best match first. There can be two:
// one that was imported under Entra's oid, and one that an earlier release stored under sub.
func findLinks(ctx context.Context, tx *db.Tx, realm, providerID string, who identity) ([]link, error) {
	from := `SELECT ` + linkColumns.String() + ` FROM sso_accounts WHERE realm = $1 AND provider_id = $2 AND `
	links, err := db.All(ctx, tx, (*link).fields, from+`stable_id = $3 UNION `+from+`subject IN ($3, $4, $5)`,
		realm, providerID, value.Text(who.StableID), value.Text(who.Subject), value.Text(who.ImportedSubject))
	if err != nil {
		return nil, err
	}
	links = slices.DeleteFunc(links, func(l link) bool {
		return l.StableID != "" && who.StableID != "" && string(l.StableID) != who.StableID
	})
	rank := func(l link) int {
		switch {
		case l.StableID != "":
			return 0
		case l.Subject == who.Subject:
			return 1
		default:
			return 2
		}
	}
	slices.SortFunc(links, func(a, b link) int { return rank(a) - rank(b) })
	return links, nil
}

// lockLink returns the link of a person, with its user locked, or nil.
func lockLink(ctx context.Context, tx *db.Tx, realm, providerID string, who identity) (*link, error) {
	// The links are read again once the user is locked, as the lock may have waited for an unlink.
	for lockedUser := ""; ; {
		links, err := findLinks(ctx, tx, realm, providerID, who)
		if err != nil || len(links) == 0 {
			return nil, err
		}
		best := links[0]
		if best.UserID != lockedUser {
			lockedUser = best.UserID
			user.LockAll(tx, `id = $1`, lockedUser)
			continue
		}
		for _, duplicate := range links[1:] {
			if duplicate.UserID == best.UserID {
				duplicate.delete(tx)
			}
		}
		return &best, nil
	}
}

// saveLink stores what a sign-in has shown of a locked user's link. l is nil for a new link.
func (m Method) saveLink(tx *db.Tx, p *Provider, u *user.User, l *link, who identity) error {
	isNew := l == nil
	if isNew {
		l = &link{Realm: u.Realm, ProviderID: p.ID, Subject: cmp.Or(who.StableID, who.Subject), UserID: u.ID, CreatedAt: tx.Now()}
	}
	l.StableID, l.UpdatedAt = cmp.Or(l.StableID, value.Text(who.StableID)), tx.Now()
	if len(who.Scopes) > 0 {
		l.Scopes = value.Text(strings.Join(who.Scopes, " "))
	}
	if err := m.sealTokens(p, l, who.Tokens); err != nil {
		return err
	}
	stored, err := tx.Exec(linkColumns.Insert("sso_accounts")+` ON CONFLICT (realm, provider_id, subject) DO UPDATE
		SET stable_id = excluded.stable_id, scopes = excluded.scopes, sealed_tokens = excluded.sealed_tokens, updated_at = excluded.updated_at
		WHERE sso_accounts.user_id = excluded.user_id`, l.fields()...)
	if err != nil {
		return err
	}
	if stored == 0 { // Another request has just linked this person to another user.
		return ErrLinkedToAnotherUser
	}
	if isNew {
		audit.Record(tx, u.Event("user.sso_linked", audit.User(u.ID), audit.Detail{"providerId": p.ID}))
	}
	return nil
}

func (l *link) delete(tx *db.Tx) {
	tx.Do(`DELETE FROM sso_accounts WHERE realm = $1 AND provider_id = $2 AND subject = $3`, l.Realm, l.ProviderID, l.Subject)
}

func linksOf(ctx context.Context, q db.Querier, userID string) ([]link, error) {
	return db.All(ctx, q, (*link).fields,
		`SELECT `+linkColumns.String()+` FROM sso_accounts WHERE user_id = $1 ORDER BY created_at, provider_id, subject`, userID)
}
