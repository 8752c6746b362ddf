package signin

import (
	"context"
	"slices"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
)

// Caller is a signed-in user who is proving who they are, or changing how they do.
type Caller struct {
	*session.Live
	From Client
	// NewToken replaces the token of their cookie session, which ends any copy of the cookie.
	NewToken bool
}

// ErrNotFresh refuses a change from a session whose last proof is too old.
var ErrNotFresh = fault.Forbidden.New("SESSION_NOT_FRESH", "confirm who you are first: reauthenticate, or sign in again")

var errCodeRequired = fault.Forbidden.New("SECOND_FACTOR_REQUIRED", "you have a second factor, so confirm with its code or with a passkey")

// RequireFresh refuses a session whose last proof is older than session.freshAge.
func (s *Service) RequireFresh(l *session.Live) error {
	if !l.ProvedWithin(s.Config.FreshAge) {
		return ErrNotFresh
	}
	return nil
}

// Confirmation is a caller's proof for one change. It is checked within the change's transaction, with the user locked.
type Confirmation func(*db.Tx) error

// NothingToConfirm is the Confirmation of a change that has had all its proof before the transaction.
func NothingToConfirm(*db.Tx) error { return nil }

// ChangeOwn runs fn for a caller whose session is still live, and whose confirmation still holds.
func (s *Service) ChangeOwn(ctx context.Context, caller Caller, confirm Confirmation, fn func(*db.Tx, *session.Live) error) (*session.Live, error) {
	return db.Transact(ctx, s.DB, func(tx *db.Tx) (*session.Live, error) {
		l, err := s.Sessions.Hold(ctx, tx, &caller.Session)
		if err != nil {
			return nil, err
		}
		if err := confirm(tx); err != nil {
			return nil, err
		}
		return l, fn(tx, l)
	})
}

// FreshProof is what a method has shown about a signed-in user.
type FreshProof struct {
	Method     string
	Proofs     []session.Proof
	ProviderID string // of the identity provider, if one gave the proof
}

// Reauthenticate is Complete for a user who is signed in. It runs a method's last step, prove, and
// records the fresh proof on the caller's session. The returned session has a Credential if its token was replaced.
func (s *Service) Reauthenticate(ctx context.Context, caller Caller, prove func(*db.Tx, *session.Live) (FreshProof, error)) (*session.Live, error) {
	if caller.ImpersonatedBy != "" {
		return nil, session.ErrImpersonating
	}
	return transactCountingMisses(ctx, s.DB, func(tx *db.Tx) (*session.Live, error) {
		l, err := s.Sessions.Hold(ctx, tx, &caller.Session)
		if err != nil {
			return nil, err
		}
		proof, err := prove(tx, l)
		if err != nil {
			return nil, err
		}
		if l.User.TwoFactorEnabled && !slices.Contains(proof.Proofs, session.MultiFactor) {
			return nil, errCodeRequired
		}
		if proof.Method != secondFactorMethod {
			if err := s.RequireProvider(l.User.Email, proof.ProviderID); err != nil {
				return nil, err
			}
		}
		s.Sessions.Reauthenticate(tx, l, proof.Proofs...)
		audit.Record(tx, l.Event("session.reauthenticated", l.Actor(), audit.Detail{"method": proof.Method}))
		s.Rekey(tx, caller, l)
		return l, nil
	})
}

// Rekey replaces the token of a cookie session if caller.NewToken is set. l must come from Sessions.Hold.
func (s *Service) Rekey(tx *db.Tx, caller Caller, l *session.Live) {
	if caller.NewToken && l.Kind == session.Cookie {
		s.Sessions.Rekey(tx, l)
	}
}
