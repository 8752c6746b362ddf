package signin

import (
	"context"
	"encoding/json"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/twofactor"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// This file has the sign-ins that wait for their second factor.

// ChallengeLifetime is how long a user has to give the code.
const ChallengeLifetime = 10 * value.Minute

// ErrNoChallenge refuses a code that no sign-in is waiting for.
var ErrNoChallenge = fault.Unauthorized.New("INVALID_TWO_FACTOR_COOKIE", "no sign-in is waiting for this code, or it has expired: sign in again")

var (
	errChallengeUsedUp = fault.Invalid.New("TOO_MANY_ATTEMPTS_REQUEST_NEW_CODE", "too many wrong codes: sign in again")

	missesByChallenge = ratelimit.Rule{Name: "second factor by challenge", Max: 5, Window: ChallengeLifetime, Always: true}
)

// pendingSignIn is stored, encrypted, in a ticket of its user. So a new password or a ban voids it.
type pendingSignIn struct {
	Request  session.Request
	Replaces []string        // Only an app's are kept, as a browser sends its cookies again.
	Link     json.RawMessage `json:",omitempty"`
}

func challengePurpose(kind session.Kind) string { return "second factor " + string(kind) }

func (s *Service) challenge(tx *db.Tx, proof Proof, req session.Request) (*Outcome, error) {
	pending := pendingSignIn{Request: req, Link: proof.Link}
	if req.Kind == session.Token {
		pending.Replaces = req.Replaces
	}
	payload, err := json.Marshal(pending)
	if err != nil {
		return nil, err
	}
	u, purpose := proof.User, challengePurpose(req.Kind)
	t := ticket.Ticket{Purpose: purpose, Realm: u.Realm, Subject: u.ID, Payload: s.Secrets.Current().Seal(purpose, payload)}
	return &Outcome{User: u, Challenge: ticket.Issue(tx, t, ChallengeLifetime)}, nil
}

// RevokeChallenges ends a user's sign-ins that are waiting for their second factor.
func RevokeChallenges(tx *db.Tx, userID string) {
	ticket.RevokeFor(tx, userID, challengePurpose(session.Cookie))
	ticket.RevokeFor(tx, userID, challengePurpose(session.Token))
}

// HasChallenge reports whether a browser's sign-in is waiting for its second factor.
func (s *Service) HasChallenge(ctx context.Context, realm, challenge string) (bool, error) {
	if challenge == "" {
		return false, nil
	}
	t, err := ticket.Peek(ctx, s.DB, challengePurpose(session.Cookie), realm, challenge)
	return t != nil, err
}

// Answer is the second step of a sign-in.
type Answer struct {
	Challenge   string
	Code        Code
	TrustDevice bool
	// NoSession checks and spends the code, and leaves the sign-in waiting.
	NoSession bool
}

// AnswerChallenge ends a sign-in that was waiting for its second factor. from describes
// the client as it is now, and the session is otherwise the one that was first asked for.
func (s *Service) AnswerChallenge(ctx context.Context, answer Answer, from session.Request) (*Outcome, error) {
	if err := fault.Required("code", answer.Code.Text); err != nil {
		return nil, err
	}
	return transactCountingMisses(ctx, s.DB, func(tx *db.Tx) (*Outcome, error) {
		u, pending, err := s.lockChallenge(ctx, tx, answer.Challenge, from)
		if err != nil {
			return nil, err
		}
		req := pending.Request
		if req.Key != "" && req.Key != from.Key {
			return nil, session.ErrOtherKey
		}
		req.Key, req.KeyFault = from.Key, from.KeyFault
		req.IPAddress, req.Browser, req.Replaces = from.IPAddress, from.Browser, append(pending.Replaces, from.Replaces...)

		misses := missesByChallenge.Of(answer.Challenge)
		if err := s.Limiter.Check(ctx, tx, misses); fault.Is(err, fault.TooMany) {
			return nil, errChallengeUsedUp
		} else if err != nil {
			return nil, err
		}
		if err := s.spendCode(ctx, tx, u, answer.Code, ClientOf(req), misses); err != nil {
			return nil, err
		}
		if answer.NoSession {
			return &Outcome{User: u}, nil
		}
		if _, err := ticket.Redeem(ctx, tx, challengePurpose(req.Kind), u.Realm, answer.Challenge); err != nil {
			return nil, err
		}
		var trust string
		if answer.TrustDevice {
			trust = twofactor.Trust(tx, u)
		}
		req.Proofs = append(req.Proofs, codeProofs...)
		return s.admit(ctx, tx, Proof{User: u, Link: pending.Link}, req, trust)
	})
}

// lockChallenge returns a waiting sign-in and its user, who is locked.
func (s *Service) lockChallenge(ctx context.Context, tx *db.Tx, challenge string, from session.Request) (*user.User, *pendingSignIn, error) {
	var (
		u *user.User
		t *ticket.Ticket
	)
	// The ticket is read again under the lock, which may have waited for another answer.
	for range 2 {
		var err error
		if t, err = ticket.Find(ctx, tx, tx.Now(), from.Realm, challenge, challengePurpose(from.Kind)); err != nil {
			return nil, nil, err
		}
		if t == nil {
			return nil, nil, ErrNoChallenge
		}
		if u, err = user.Lock(ctx, tx, t.Subject); err != nil {
			return nil, nil, err
		}
	}
	payload, readable := s.Secrets.Open(t.Purpose, t.Payload)
	if !readable || !u.TwoFactorEnabled {
		return nil, nil, ErrNoChallenge
	}
	var pending pendingSignIn
	return u, &pending, json.Unmarshal(payload, &pending)
}
