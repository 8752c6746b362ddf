package signin

import (
	"cmp"
	"context"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/value"
)

// This file decides who may have a mail sent, and whether it goes out.

// ErrBadLink refuses the token of a mailed link.
var ErrBadLink = fault.Unauthorized.New("INVALID_TOKEN", "the link is wrong, has expired or has been used: ask for a new one")

var mailLimits = Limits{
	ByAccount: ratelimit.Rule{Name: "mail by account", Max: 5, Window: 15 * value.Minute},
	ByIP:      ratelimit.Rule{Name: "mail by address", Max: 100, Window: 15 * value.Minute},
}

// HasActiveUser reports whether the attempt's address has a user who may reset a password or verify it.
func (a *Attempt) HasActiveUser(now value.Time) bool {
	return a.User != nil && !a.User.IsAnonymous && a.User.Active(now)
}

// AllowMail counts a request for a mail, and looks its address up. No refusal
// depends on whether the address has a user, and neither may the caller's reply.
func (s *Service) AllowMail(ctx context.Context, typed string, from Client, further ...ratelimit.Counter) (*Attempt, error) {
	a, err := s.NewAttempt(ctx, mailLimits, typed, from)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(s.Mailer.Ready(), s.RequireProvider(a.Email, "")); err != nil {
		return nil, err
	}
	return a, s.Limiter.Hit(ctx, append(a.Counters(), further...)...)
}

// MaySignInByMail reports whether a mailed code or link could sign the attempt's address in, or up.
func (s *Service) MaySignInByMail(ctx context.Context, to *Attempt) (bool, error) {
	if to.User != nil {
		return !to.User.IsAnonymous, nil
	}
	err := s.MaySignUp(ctx, s.DB, to.From.Realm, to.Email)
	if fault.Is(err, fault.Forbidden) {
		return false, nil
	}
	return err == nil, err
}
