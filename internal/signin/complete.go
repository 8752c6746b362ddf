package signin

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
)

// Proof is what a method has shown about the person who is signing in.
type Proof struct {
	User    *user.User // locked
	NewUser bool       // the method has just created them
}

// Outcome is how a sign-in ended.
type Outcome struct {
	Session   *session.Live
	NewUser   bool
	Browser   string // the secret by which a browser is known at its next sign-in
	Transient bool   // the user does not want to be remembered
}

// Complete is the one ending of every sign-in. It runs a method's last step,
// prove, and decides what follows from it, all in one transaction. So if the
// session is refused, whatever prove has used up or created is undone.
func (s *Service) Complete(ctx context.Context, req session.Request, prove func(*db.Tx) (Proof, error)) (*Outcome, error) {
	return db.Transact(ctx, s.DB, func(tx *db.Tx) (*Outcome, error) {
		proof, err := prove(tx)
		if err != nil {
			return nil, err
		}
		req.UserID = proof.User.ID
		if err := s.linkAnonymous(ctx, tx, proof, req); err != nil {
			return nil, err
		}
		l, err := s.Sessions.Open(ctx, tx, req)
		if err != nil {
			return nil, err
		}
		return &Outcome{Session: l, NewUser: proof.NewUser, Browser: remember(tx, l.UserID, req), Transient: req.Transient}, nil
	})
}
