// Package magiclink signs users in by a link that it mails to them.
package magiclink

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/mail"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	purpose  = "magic link"
	lifetime = 5 * value.Minute
)

// Method is the way in by a mailed link.
type Method struct{ *signin.Service }

// Recipient is whom a link is for.
type Recipient struct {
	Email string `json:"email" required:"true"`
	Name  string `json:"name" doc:"For a user who turns out to be new."`
}

// Send mails a link if the address could use one. It stores one either
// way, so that the reply does not tell which addresses have a user.
func (m Method) Send(ctx context.Context, r Recipient, from signin.Client, link func(token string) string) error {
	_, err := m.Strategy(config.MagicLink)
	if err := cmp.Or(err, fault.Line("name", r.Name, 256)); err != nil {
		return err
	}
	to, err := m.AllowMail(ctx, r.Email, from)
	if err != nil {
		return err
	}
	payload, err := json.Marshal(Recipient{to.Email, r.Name})
	if err != nil {
		return err
	}
	deliver, err := m.MaySignInByMail(ctx, to)
	if err != nil {
		return err
	}
	t := ticket.Ticket{Purpose: purpose, Realm: from.Realm, Payload: string(payload)}
	if to.User != nil {
		t.Subject = to.User.ID // A new password or address then voids the link.
	}
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		return m.Mailer.Queue(tx, mail.Message{
			To: to.Email, Template: "magic-link", Link: link(ticket.Issue(tx, t, lifetime)), GoodFor: lifetime, Discard: !deliver,
		})
	})
}

// Find returns whom a token would sign in, and uses nothing up.
func (m Method) Find(ctx context.Context, realm, token string) (*Recipient, error) {
	return recipientOf(ticket.Peek(ctx, m.DB, purpose, realm, token))
}

func recipientOf(t *ticket.Ticket, err error) (*Recipient, error) {
	if err != nil {
		return nil, err
	}
	if t == nil {
		return nil, signin.ErrBadLink
	}
	var r Recipient
	return &r, json.Unmarshal([]byte(t.Payload), &r)
}

// SignIn signs in the owner of the address that a token was mailed to, and creates their user if there is none.
func (m Method) SignIn(ctx context.Context, token string, req session.Request) (*signin.Outcome, error) {
	if err := m.Begin(config.MagicLink, &req); err != nil {
		return nil, err
	}
	r, err := m.Find(ctx, req.Realm, token)
	if err != nil {
		return nil, err
	}
	return m.Complete(ctx, req, func(tx *db.Tx) (none signin.Proof, err error) {
		u, created, err := m.FindOrCreate(ctx, tx, user.User{Realm: req.Realm, Email: r.Email, EmailVerified: true, Name: r.Name})
		if err != nil {
			return none, err
		}
		if _, err := recipientOf(ticket.Redeem(ctx, tx, purpose, req.Realm, token)); err != nil {
			return none, err
		}
		return signin.Proof{User: u, NewUser: created}, m.ProveAddress(ctx, tx, u, signin.ClientOf(req))
	})
}
