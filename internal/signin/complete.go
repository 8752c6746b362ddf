package signin

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/notice"
	"github.com/sojourn/sojourn/internal/risk"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/twofactor"
	"github.com/sojourn/sojourn/internal/user"
)

// Proof is what a method has shown about the person who is signing in.
type Proof struct {
	User        *user.User // locked
	NewUser     bool       // the method has just created them
	MultiFactor bool       // the method has checked a second factor itself
	ProviderID  string     // of the identity provider, if one gave the proof

	// Link is a provider's account that joins the user only once they have given their second factor.
	Link json.RawMessage
}

// Outcome is how a sign-in ended: with a session, or with a further step.
type Outcome struct {
	Session *session.Live // nil while a step remains
	// Challenge names the sign-in if the remaining step is the second factor. Otherwise it is to verify the address.
	Challenge string

	User          *user.User
	NewUser       bool
	Browser       string // the secret by which a browser is known at its next sign-in
	TrustedDevice string // spares the second factor at the next sign-in
	Transient     bool   // the user does not want to be remembered
}

// Complete is the one ending of every sign-in. It runs a method's last step,
// prove, and decides what follows from it, all in one transaction. So if the
// session is refused, whatever prove has used up or created is undone.
func (s *Service) Complete(ctx context.Context, req session.Request, prove func(*db.Tx) (Proof, error)) (*Outcome, error) {
	outcome, err := db.Transact(ctx, s.DB, func(tx *db.Tx) (*Outcome, error) {
		proof, err := prove(tx)
		if err != nil {
			return nil, err
		}
		req.UserID = proof.User.ID
		return s.decide(ctx, tx, proof, req)
	})
	if errors.Is(err, user.ErrBanned) {
		return nil, s.RefuseUser(ctx, req.UserID, req.Method, ClientOf(req), err)
	}
	return outcome, err
}

func (s *Service) decide(ctx context.Context, tx *db.Tx, proof Proof, req session.Request) (*Outcome, error) {
	u := proof.User
	if !u.Active(tx.Now()) {
		return nil, user.ErrBanned
	}
	if err := s.RequireProvider(u.Email, proof.ProviderID); err != nil {
		return nil, err
	}
	if s.mustVerify(u) {
		return s.awaitVerification(ctx, tx, proof, req)
	}
	if proof.NewUser {
		if err := s.mailNewUser(ctx, tx, u, req); err != nil {
			return nil, err
		}
	}

	var trust string
	if u.TwoFactorEnabled && !proof.MultiFactor {
		var err error
		if trust, err = twofactor.RenewTrust(ctx, tx, u, req.TrustedDevice); err != nil {
			return nil, err
		}
		if trust == "" {
			return s.challenge(tx, proof, req)
		}
	}
	if proof.MultiFactor || trust != "" {
		req.Proofs = append(req.Proofs, session.MultiFactor)
	}
	return s.admit(ctx, tx, proof, req, trust)
}

// admit opens the session of a user who has no further step to take.
func (s *Service) admit(ctx context.Context, tx *db.Tx, proof Proof, req session.Request, trust string) (*Outcome, error) {
	if proof.Link != nil {
		if err := s.SaveLink(ctx, tx, proof.User, proof.Link); err != nil {
			return nil, err
		}
	}
	if err := s.linkAnonymous(ctx, tx, proof, req); err != nil {
		return nil, err
	}
	l, err := s.open(ctx, tx, req)
	if err != nil {
		return nil, err
	}
	return &Outcome{
		Session: l, User: &l.User, NewUser: proof.NewUser, Browser: remember(tx, l.UserID, req), TrustedDevice: trust, Transient: req.Transient,
	}, nil
}

// OpenExternal opens a session for a user whom the app has authenticated by itself. Nothing more is asked of them.
func (s *Service) OpenExternal(ctx context.Context, req session.Request) (*session.Live, error) {
	req.Method = session.MethodExternal
	return db.Transact(ctx, s.DB, func(tx *db.Tx) (*session.Live, error) { return s.open(ctx, tx, req) })
}

// open opens a session, and tells its user if the sign-in is unusual.
func (s *Service) open(ctx context.Context, tx *db.Tx, req session.Request) (*session.Live, error) {
	l, err := s.Sessions.Open(ctx, tx, req)
	if err != nil || !l.Risk.High() {
		return l, err
	}
	values := map[string]string{"Device": risk.ParseDevice(l.UserAgent, l.Platform).String(), "Address": l.IPAddress}
	return l, s.Notices.Send(ctx, tx, notice.UnusualSignIn, &l.User, values)
}
