package signin

import (
	"context"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/notice"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/twofactor"
)

// This file has what a signed-in user does with their own second factor.

// What is wrong when a user has no second factor. Better Auth has a code for each route.
var (
	ErrNoTOTP        = fault.Invalid.New("TOTP_NOT_ENABLED", "you have no second factor: set one up first")
	ErrNoTwoFactor   = fault.Invalid.New("TWO_FACTOR_NOT_ENABLED", "%s", ErrNoTOTP.Message)
	errNoBackupCodes = fault.Invalid.New("BACKUP_CODES_NOT_ENABLED", "%s", ErrNoTOTP.Message)
)

var (
	errEnabled    = fault.Invalid.New("TOTP_ALREADY_ENABLED", "you have a second factor already: turn it off before you set up another")
	errUnreadable = fault.Invalid.New(ErrNoTOTP.Code, "your key was stored under a secret that the server no longer has: turn the second factor off, and set it up again")
)

// BeginEnrolment gives a user a key and backup codes. Nothing is asked of them until GiveCode
// has accepted the key's first code, so one who stops halfway is not locked out.
func (s *Service) BeginEnrolment(ctx context.Context, caller Caller, confirm Confirmation) (factor *twofactor.Factor, backupCodes []string, err error) {
	_, err = s.ChangeOwn(ctx, caller, confirm, func(tx *db.Tx, l *session.Live) error {
		if l.User.TwoFactorEnabled {
			return errEnabled
		}
		factor, backupCodes = twofactor.Begin(tx, s.Secrets, l.UserID), twofactor.NewBackupCodes(tx, l.UserID)
		return nil
	})
	return factor, backupCodes, err
}

// GiveCode takes a code from a user who is signed in, as a fresh proof. The first one also finishes their enrolment.
func (s *Service) GiveCode(ctx context.Context, caller Caller, code Code) (*session.Live, error) {
	if err := fault.Required("code", code.Text); err != nil {
		return nil, err
	}
	return s.Reauthenticate(ctx, caller, func(tx *db.Tx, l *session.Live) (none FreshProof, err error) {
		u := &l.User
		factor, err := twofactor.Get(ctx, tx, s.Secrets, u, tx.Now())
		switch {
		case err != nil:
			return none, err
		case code.Backup && !u.TwoFactorEnabled: // Only the app's code shows that the key has reached the app.
			return none, errNoBackupCodes
		case factor == nil:
			return none, ErrNoTOTP
		}
		if err := s.spendCode(ctx, tx, u, code, caller.From); err != nil {
			return none, err
		}
		if !u.TwoFactorEnabled {
			twofactor.Enable(tx, u)
			audit.Record(tx, l.Event("user.second_factor_added", l.Actor(), nil))
			err = s.Notices.Send(ctx, tx, notice.SecondFactorAdded, u, nil)
		}
		return FreshProof{Method: secondFactorMethod, Proofs: codeProofs}, err
	})
}

// OwnFactor returns a user's key again, for another authenticator app.
func (s *Service) OwnFactor(ctx context.Context, caller Caller, confirm Confirmation) (factor *twofactor.Factor, err error) {
	_, err = s.ChangeOwn(ctx, caller, confirm, func(tx *db.Tx, l *session.Live) (err error) {
		switch factor, err = twofactor.Get(ctx, tx, s.Secrets, &l.User, tx.Now()); {
		case err != nil:
			return err
		case factor == nil:
			return ErrNoTOTP
		case factor.Key == nil:
			return errUnreadable
		}
		return nil
	})
	return factor, err
}

// ReplaceBackupCodes gives a user new backup codes, and voids the old ones.
func (s *Service) ReplaceBackupCodes(ctx context.Context, caller Caller, confirm Confirmation) (codes []string, l *session.Live, err error) {
	l, err = s.ChangeOwn(ctx, caller, confirm, func(tx *db.Tx, l *session.Live) error {
		if !l.User.TwoFactorEnabled {
			return ErrNoTwoFactor
		}
		codes = twofactor.NewBackupCodes(tx, l.UserID)
		audit.Record(tx, l.Event("user.backup_codes_changed", l.Actor(), nil))
		s.Rekey(tx, caller, l)
		return s.Notices.Send(ctx, tx, notice.BackupCodesChanged, &l.User, nil)
	})
	return codes, l, err
}

// DisableSecondFactor turns a user's own second factor off.
func (s *Service) DisableSecondFactor(ctx context.Context, caller Caller, confirm Confirmation) (*session.Live, error) {
	return s.ChangeOwn(ctx, caller, confirm, func(tx *db.Tx, l *session.Live) error {
		s.Rekey(tx, caller, l)
		return s.Accounts.RemoveSecondFactor(ctx, tx, l.Actor(), &l.User)
	})
}
