package signin

import (
	"cmp"
	"context"
	"net/url"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/mail"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// This file mails the links that verify or change an address. address_links.go follows them.

// LinkLifetime is how long a mailed link works, unless it signs in.
const LinkLifetime = value.Hour

// The purposes of the links. Their tickets hold the address that they were mailed to.
const (
	verifyOnRequest = "verify address" // from send-verification-email
	verifyAtSignIn  = "verify address at sign-in"
	changeAddress   = "change address"
)

// ErrNotVerified refuses a sign-in that must wait for its address to be verified.
var ErrNotVerified = fault.Forbidden.New("EMAIL_NOT_VERIFIED", "verify your address first: follow the link that we have mailed to it, and then sign in")

var errOwnAddress = fault.Field("newEmail", "is your address already")

// mustVerify reports whether a user gets no session before their address is verified.
// Where sign-up is by invitation, anyone could otherwise claim an invited address.
func (s *Service) mustVerify(u *user.User) bool {
	required := s.Config.EmailVerification == config.VerificationRequired || s.Config.Realm(u.Realm).SignUp == config.SignUpInvited
	return required && !u.EmailVerified && !u.IsAnonymous
}

// awaitVerification ends a sign-in with a mailed link in place of a session.
func (s *Service) awaitVerification(ctx context.Context, tx *db.Tx, proof Proof, req session.Request) (*Outcome, error) {
	u := proof.User
	if err := s.Mailer.Ready(); err != nil {
		return nil, err
	}
	outcome := &Outcome{User: u, NewUser: proof.NewUser, Transient: req.Transient}
	if !u.TwoFactorEnabled { // A password alone must not earn a client its own allowance of wrong codes.
		outcome.Browser = remember(tx, u.ID, req)
	}
	return outcome, s.mailAtSignIn(ctx, tx, u, req)
}

// mailNewUser mails a verification link to a new user who gets a session without one.
func (s *Service) mailNewUser(ctx context.Context, tx *db.Tx, u *user.User, req session.Request) error {
	if u.EmailVerified || u.IsAnonymous || s.Config.EmailVerification == config.VerificationOff || !s.Mailer.CanSend() {
		return nil
	}
	return s.mailAtSignIn(ctx, tx, u, req)
}

// signInMails bounds the links that sign-ups and sign-ins send to one address. Past it, the earlier links still work.
var signInMails = ratelimit.Rule{Name: "verification mail by account", Max: 5, Window: 15 * value.Minute}

func (s *Service) mailAtSignIn(ctx context.Context, tx *db.Tx, u *user.User, req session.Request) error {
	err := s.Limiter.HitIn(ctx, tx, signInMails.Account(u.Realm, u.Email))
	if fault.Is(err, fault.TooMany) {
		return nil
	}
	if err != nil {
		return err
	}
	t := ticket.Ticket{Purpose: verifyAtSignIn, Realm: u.Realm, Subject: u.ID, Payload: u.Email}
	return s.mailAddressLink(tx, t, "verification-link", req.CallbackURL)
}

// RequestVerification mails a link that verifies an address, if its user has yet to do so.
func (s *Service) RequestVerification(ctx context.Context, email, callbackURL string, from Client) error {
	to, err := s.AllowMail(ctx, email, from)
	if err != nil {
		return err
	}
	t := ticket.Ticket{Purpose: verifyOnRequest, Realm: from.Realm, Payload: to.Email}
	if to.HasActiveUser(s.DB.Now()) && !to.User.EmailVerified {
		t.Subject = to.User.ID
	}
	return s.DB.Write(ctx, func(tx *db.Tx) error { return s.mailAddressLink(tx, t, "verification-link", callbackURL) })
}

// addressChanges bounds how many addresses one user can have mailed.
var addressChanges = ratelimit.Rule{Name: "address changes by user", Max: 10, Window: value.Hour}

// AllowAddressChange is AllowMail for the address that a user wants to move to.
// The attempt has a User if that address is taken, which the caller must not reveal.
func (s *Service) AllowAddressChange(ctx context.Context, caller Caller, newEmail string) (*Attempt, error) {
	email, err := user.ParseEmail(newEmail)
	if err != nil {
		return nil, err
	}
	if input.SameEmail(email, caller.User.Email) {
		return nil, errOwnAddress
	}
	// Nobody may leave the reach of a required provider in this way, nor enter it.
	if err := s.RequireProvider(caller.User.Email, ""); err != nil {
		return nil, err
	}
	return s.AllowMail(ctx, email, caller.From, addressChanges.Of(caller.UserID))
}

// RequestAddressChange mails a link to a user's new address, unless another user has that.
func (s *Service) RequestAddressChange(ctx context.Context, caller Caller, newEmail, callbackURL string) error {
	to, err := s.AllowAddressChange(ctx, caller, newEmail)
	if err != nil {
		return err
	}
	t := ticket.Ticket{Purpose: changeAddress, Realm: caller.Realm, Payload: to.Email}
	if to.User == nil {
		t.Subject = caller.UserID
	}
	return s.DB.Write(ctx, func(tx *db.Tx) error {
		if _, err := s.Sessions.Hold(ctx, tx, &caller.Session); err != nil {
			return err
		}
		ticket.RevokeFor(tx, caller.UserID, changeAddress) // An earlier request may have had a typing mistake.
		return s.mailAddressLink(tx, t, "change-address-link", callbackURL)
	})
}

// mailAddressLink does all the work even for a ticket with no subject, whose mail
// nobody gets, so that the time of the reply does not tell which addresses have a user.
func (s *Service) mailAddressLink(tx *db.Tx, t ticket.Ticket, template, callbackURL string) error {
	realm := s.Config.Realm(t.Realm)
	link := s.Config.BaseURL + realm.BasePath + "/verify-email?" + url.Values{
		"token": {ticket.Issue(tx, t, LinkLifetime)}, "callbackURL": {cmp.Or(callbackURL, s.Config.MailLandingPath(realm))},
	}.Encode()
	return s.Mailer.Queue(tx, mail.Message{To: t.Payload, Template: template, Link: link, GoodFor: LinkLifetime, Discard: t.Subject == ""})
}
