package sso

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/notice"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Why a provider's account cannot be linked. Better Auth has other codes for these in a redirect.
var (
	ErrLinkedToAnotherUser = fault.Conflict.New("SOCIAL_ACCOUNT_ALREADY_LINKED", "this account at the provider is linked to another user")
	ErrDifferentEmail      = fault.Unauthorized.New("LINKING_DIFFERENT_EMAILS_NOT_ALLOWED", "the account at the provider has another address than this user")
	ErrUnverifiedEmail     = fault.Unauthorized.New("LINKING_NOT_ALLOWED", "the provider says that this account's address is not verified")
)

var (
	errNoAccount   = fault.Invalid.New("ACCOUNT_NOT_FOUND", "accountId must be the id of one of this user's accounts, as the list of accounts gives it")
	errLastAccount = fault.Invalid.New("FAILED_TO_UNLINK_LAST_ACCOUNT", "this is the user's last account: set a password or link another provider first")
)

// PasswordProvider is the ProviderID of the Account that stands for a user's password.
const PasswordProvider = "credential"

// Account is a user's password or one of their links, as Better Auth lists them.
type Account struct {
	ID         string     `json:"id"`
	ProviderID string     `json:"providerId"`
	Subject    string     `json:"accountId"` // the person's id at the provider
	UserID     string     `json:"userId"`
	Scopes     []string   `json:"scopes"`
	CreatedAt  value.Time `json:"createdAt"`
	UpdatedAt  value.Time `json:"updatedAt"`
}

// accountID is derived from the row's key, so stored and imported links have one without a column for it.
func (l *link) accountID() string {
	return secret.Hash(strings.Join([]string{"account", l.Realm, l.ProviderID, l.Subject}, "\x00"))[:32]
}

func passwordAccountID(userID string) string {
	return (&link{ProviderID: PasswordProvider, Subject: userID}).accountID()
}

func (l *link) account() Account {
	subject := l.Subject
	if tenantID, objectID, ok := strings.Cut(subject, "/"); ok && guid.MatchString(tenantID) {
		subject = objectID // Better Auth shows Entra's oid alone.
	}
	scopes := append([]string{}, splitScopes(string(l.Scopes))...)
	return Account{l.accountID(), l.ProviderID, subject, l.UserID, scopes, l.CreatedAt, cmp.Or(l.UpdatedAt, l.CreatedAt)}
}

// Accounts lists a user's password, if they have one, and then their links, oldest first.
func Accounts(ctx context.Context, q db.Querier, u *user.User) ([]Account, error) {
	accounts := []Account{}
	hash, err := user.PasswordHash(ctx, q, u.ID)
	if err != nil {
		return nil, err
	}
	if hash != "" {
		accounts = append(accounts, Account{passwordAccountID(u.ID), PasswordProvider, u.ID, u.ID, []string{}, u.CreatedAt, u.UpdatedAt})
	}
	links, err := linksOf(ctx, q, u.ID)
	if err != nil {
		return nil, err
	}
	for _, l := range links {
		accounts = append(accounts, l.account())
	}
	return accounts, nil
}

// Link ties whoever the provider named in an attempt to the user of a session, which must still be live.
// The provider need not vouch for the address, as the caller has shown that both accounts are theirs.
func (m Method) Link(ctx context.Context, a *Attempt, s *session.Session) error {
	p, err := m.Providers.ByID(a.ProviderID)
	if err != nil {
		return err
	}
	who := a.Who
	who.Email, _ = user.ParseEmail(who.Email) // An address that is not valid counts as none.
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		live, err := m.Sessions.Hold(ctx, tx, s)
		if err != nil {
			return err
		}
		u := &live.User
		l, err := lockLink(ctx, tx, u.Realm, p.ID, who)
		if err != nil {
			return err
		}
		if l != nil && l.UserID != u.ID {
			return ErrLinkedToAnotherUser
		}
		if l == nil {
			if err := who.checkLinkable(u); err != nil {
				return err
			}
		}
		// An app's browser is not tied to its session, so someone else may have been lured into giving that proof.
		if who.hasAddressOf(u) && p.trustedFor(who) && !a.ReturnsToApp() {
			if err := signin.MarkVerified(tx, u); err != nil {
				return err
			}
		}
		return m.saveLink(tx, p, u, l, who)
	})
}

func (who identity) checkLinkable(u *user.User) error {
	if err := who.requireEmail(); err != nil {
		return err
	}
	if !who.hasAddressOf(u) {
		return ErrDifferentEmail
	}
	if who.EmailStatus == emailUnverified {
		return ErrUnverifiedEmail
	}
	return nil
}

func (who identity) hasAddressOf(u *user.User) bool {
	return who.Email != "" && input.SameEmail(who.Email, u.Email)
}

// Unlink removes one of the accounts of a session's user, unless that leaves them none to sign in with.
func (m Method) Unlink(ctx context.Context, s *session.Session, accountID string) error {
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		live, err := m.Sessions.Hold(ctx, tx, s)
		if err != nil {
			return err
		}
		accounts, err := Accounts(ctx, tx, &live.User)
		if err != nil {
			return err
		}
		remains := func(other Account) bool { return other.ID != accountID && m.canSignInWith(&live.User, other) }
		if len(accounts) == 1 || len(accounts) > 1 && !slices.ContainsFunc(accounts, remains) {
			return errLastAccount
		}
		return m.removeAccount(ctx, tx, s.Actor(), &live.User, accountID)
	})
}

// canSignInWith is false for an account whose method or provider is no longer in the config,
// and for any other than the provider that the user's address requires.
func (m Method) canSignInWith(u *user.User, a Account) bool {
	if a.ProviderID == PasswordProvider {
		return m.AllowsPassword(u.Email)
	}
	_, err := m.Providers.ByID(a.ProviderID)
	return err == nil && m.RequireProvider(u.Email, a.ProviderID) == nil
}

// UnlinkAsAdmin removes one of a user's accounts, even their last.
func (m Method) UnlinkAsAdmin(ctx context.Context, actor audit.Actor, userID, accountID string) error {
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		u, err := user.Lock(ctx, tx, userID)
		if err != nil {
			return err
		}
		return m.removeAccount(ctx, tx, actor, u, accountID)
	})
}

// removeAccount removes a locked user's password or one of their links.
func (m Method) removeAccount(ctx context.Context, tx *db.Tx, actor audit.Actor, u *user.User, accountID string) error {
	hash, err := user.PasswordHash(ctx, tx, u.ID)
	if err != nil {
		return err
	}
	if hash != "" && accountID == passwordAccountID(u.ID) {
		user.SetPasswordHash(tx, u.ID, "")
		ticket.Revoke(tx, u.ID) // A sign-in with that password may be waiting for its second factor.
		audit.Record(tx, u.Event("user.password_removed", actor, nil))
		return m.Notices.Send(ctx, tx, notice.PasswordChanged, u, nil)
	}
	links, err := linksOf(ctx, tx, u.ID)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(links, func(l link) bool { return l.accountID() == accountID })
	if i < 0 {
		return errNoAccount
	}
	links[i].delete(tx)
	signin.RevokeChallenges(tx, u.ID) // One of them may have come through this link, and would store it again.
	audit.Record(tx, u.Event("user.sso_unlinked", actor, audit.Detail{"providerId": links[i].ProviderID}))
	return nil
}
