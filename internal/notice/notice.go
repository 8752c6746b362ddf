// Package notice tells users by mail when the ways into their account change.
package notice

import (
	"context"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/mail"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Kind is a notice, by the name of its mail template.
type Kind string

// The notices.
const (
	PasswordChanged     Kind = "password-changed"
	AddressChanged      Kind = "address-changed"
	PasskeyAdded        Kind = "passkey-added"
	PasskeyRemoved      Kind = "passkey-removed"
	SecondFactorAdded   Kind = "second-factor-added"
	SecondFactorRemoved Kind = "second-factor-removed"
	BackupCodesChanged  Kind = "backup-codes-changed"
	UnusualSignIn       Kind = "unusual-sign-in"

	// AddressProved explains why a password has stopped working, so it is sent even where notices are off.
	AddressProved Kind = "address-proved"
)

// perKind keeps an account that was registered under a stranger's address from flooding that mailbox.
var perKind = ratelimit.Rule{Name: "notices by account", Max: 5, Window: value.Hour, Always: true}

// Sender queues notices.
type Sender struct {
	Config  *config.Config
	Mailer  *mail.Mailer // nil if the mail settings are wrong, which stops a server but not a command
	Limiter *ratelimit.Limiter
}

// Send mails a notice to a user if tx commits. values are what its template uses, and may be nil.
func (s *Sender) Send(ctx context.Context, tx *db.Tx, kind Kind, to *user.User, values map[string]string) error {
	wanted, realm := s.Config.Notices || kind == AddressProved, s.Config.Realm(to.Realm)
	if !wanted || to.IsAnonymous || realm == nil || !s.Mailer.CanSend() {
		return nil
	}
	err := s.Limiter.HitIn(ctx, tx, perKind.Account(to.Realm, to.Email).For(string(kind)))
	if fault.Is(err, fault.TooMany) {
		return nil
	}
	if err != nil {
		return err
	}
	link := s.Config.BaseURL + realm.PagePath("/account")
	return s.Mailer.Queue(tx, mail.Message{To: to.Email, Template: string(kind), Link: link, Values: values})
}
