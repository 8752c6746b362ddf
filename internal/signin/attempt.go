package signin

import (
	"context"
	"errors"
	"strconv"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Limits are the two rules that bound one kind of attempt.
type Limits struct{ ByAccount, ByIP ratelimit.Rule }

// Attempt is one client's try at an account: a password, a code, or a request for a mail.
//
// Strangers share one allowance for the account. Each client from which its user has
// signed in before has an allowance of its own, so a stranger cannot lock the user out.
type Attempt struct {
	Email string     // as the user has it, if there is one
	User  *user.User // nil if there is none
	From  Client
	Known Recognition

	ByAccount ratelimit.Counter
	ByIP      []ratelimit.Counter // none for a known device, which may share its network with a stranger
}

// Counters returns all that the attempt counts on.
func (a *Attempt) Counters() []ratelimit.Counter {
	return append([]ratelimit.Counter{a.ByAccount}, a.ByIP...)
}

// NewAttempt looks up an address as it was typed, and finds the allowances that the client draws on.
func (s *Service) NewAttempt(ctx context.Context, limits Limits, typed string, from Client) (*Attempt, error) {
	email, err := user.ParseEmail(typed)
	if err != nil {
		return nil, err
	}
	a := &Attempt{From: from}
	if a.Email, a.User, err = user.ResolveEmail(ctx, s.DB, from.Realm, email); err != nil {
		return nil, err
	}
	if a.Known, err = s.Recognize(ctx, s.DB, a.User, from); err != nil {
		return nil, err
	}
	party := string(a.Known.Key)
	if party != "" && !a.User.EmailVerified {
		// Whoever registered a stranger's address can make any number of known clients, so these share.
		party = "known " + strconv.FormatBool(a.Known.SameDevice)
	}
	a.ByAccount = limits.ByAccount.Account(from.Realm, email).For(party)
	if !a.Known.SameDevice {
		a.ByIP = []ratelimit.Counter{limits.ByIP.IP(from.IPAddress)}
	}
	return a, nil
}

// failureEvents keeps a flood of failures from filling the audit log, also where rate limits are off.
var failureEvents = ratelimit.Rule{Name: "failure events by account", Max: 10, Window: 15 * value.Minute, Always: true}

// Fail counts a wrong password or code and records it. It returns the refusal, or a 429 if the allowance is used up.
func (s *Service) Fail(ctx context.Context, a *Attempt, method string, refusal *fault.Error) error {
	err := s.DB.Write(ctx, func(tx *db.Tx) error {
		if err := s.Limiter.HitIn(ctx, tx, a.Counters()...); err != nil {
			return err
		}
		return s.RecordFailure(ctx, tx, a, method, refusal)
	})
	if err != nil {
		return err
	}
	return refusal
}

// RecordFailure writes the audit event of a failed sign-in, if the account exists and has not had too many lately.
func (s *Service) RecordFailure(ctx context.Context, tx *db.Tx, a *Attempt, method string, refusal *fault.Error) error {
	// An address with no user is counted too, so that the reply takes as long.
	err := s.Limiter.HitIn(ctx, tx, failureEvents.Account(a.From.Realm, a.Email))
	if fault.Is(err, fault.TooMany) {
		return nil
	}
	if err != nil || a.User == nil {
		return err
	}
	event := a.User.Event("signin.failed", audit.System, audit.Detail{"method": method, "ipAddress": a.From.IPAddress})
	event.Reason = value.Text(refusal.Code)
	audit.Record(tx, event)
	tx.AfterCommit(func() {
		s.Config.Logger.Info("a sign-in failed", "userId", a.User.ID, "method", method, "reason", refusal.Code, "ipAddress", a.From.IPAddress)
	})
	return nil
}

// RefuseUser is for a proof that cannot be guessed, such as a passkey's. It records the failure and returns the refusal.
func (s *Service) RefuseUser(ctx context.Context, userID, method string, from Client, refusal error) error {
	if !fault.Is(refusal, fault.Unauthorized) && !fault.Is(refusal, fault.Invalid) && !fault.Is(refusal, fault.Forbidden) {
		return refusal
	}
	err := s.DB.Write(ctx, func(tx *db.Tx) error {
		u, err := user.Get(ctx, tx, userID)
		if err != nil {
			return err
		}
		return s.RecordFailure(ctx, tx, &Attempt{Email: u.Email, User: u, From: from}, method, fault.As(refusal))
	})
	if err != nil && !errors.Is(err, user.ErrNotFound) {
		return err
	}
	return refusal
}
