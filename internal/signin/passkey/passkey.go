// Package passkey registers WebAuthn credentials, and signs users in with them without a user name.
package passkey

import (
	"cmp"
	"context"
	"encoding/json"
	"net/url"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/notice"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/value"
)

// The purposes of challenges.
const (
	registering = "register passkey"
	signingIn   = "sign in by passkey"
)

const maxPerUser = 50

// AnyApp stands for a device that keeps no cookies. No other site can make it send a request.
const AnyApp = "app"

// Answer is the part of a body that holds what an authenticator returned.
type Answer struct {
	Response json.RawMessage `json:"response" required:"true" doc:"The credential, in WebAuthn's JSON form."`
}

var (
	errChallenge = fault.Invalid.New("CHALLENGE_NOT_FOUND", "the challenge has expired, has been used or was given to another device: start again")
	errUnknown   = fault.Unauthorized.New("PASSKEY_NOT_FOUND", "this passkey is not registered here")
	errTaken     = fault.Invalid.New("PREVIOUSLY_REGISTERED", "this passkey is registered already")
	errTooMany   = fault.Invalid.New("TOO_MANY_PASSKEYS", "a user can have %d passkeys: delete one first", maxPerUser)
	errAnonymous = fault.Forbidden.New("USER_IS_ANONYMOUS", "an anonymous user cannot add a passkey: sign up first")
)

// Method is the way in by passkey. Each ceremony takes two calls, which any node
// may serve. Both give the same device: a secret of the browser's, or AnyApp.
type Method struct {
	*signin.Service
	Party RelyingParty
}

// NewMethod returns a Method for the configured relying party. trusts says which origins web pages may have.
func NewMethod(s *signin.Service, trusts func(origin string) bool) Method {
	party := RelyingParty{Name: s.Config.Name, Trusts: trusts}
	if settings := s.Config.Strategy(config.Passkey); settings != nil {
		base, _ := url.Parse(s.Config.BaseURL) // The config has checked it.
		party.ID, party.AppOrigins = cmp.Or(settings.RPID, base.Hostname()), settings.Origins
	}
	return Method{Service: s, Party: party}
}

// challenge stores a ceremony that has begun where only that device finds it again.
func (m Method) challenge(ctx context.Context, t ticket.Ticket, device, ip string, begun *webauthn.SessionData) error {
	payload, err := json.Marshal(begun)
	if err := cmp.Or(err, m.AllowStart(ctx, ip)); err != nil {
		return err
	}
	t.Payload = string(payload)
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		ticket.Store(tx, begun.Challenge+" "+device, t, ChallengeLifetime)
		return nil
	})
}

// answered uses up a challenge, whether or not its answer turns out right.
func (m Method) answered(ctx context.Context, purpose, realm, device string, answer protocol.CollectedClientData) (begun webauthn.SessionData, err error) {
	t, err := ticket.Spend(ctx, m.DB, purpose, realm, answer.Challenge+" "+device)
	if err != nil {
		return begun, err
	}
	if t == nil {
		return begun, errChallenge
	}
	err = json.Unmarshal([]byte(t.Payload), &begun)
	return begun, err
}

func (m Method) mayRegister(l *session.Live) error {
	switch _, err := m.Strategy(config.Passkey); {
	case err != nil:
		return err
	case l.User.IsAnonymous:
		return errAnonymous
	}
	return nil
}

// BeginRegistration returns the options for navigator.credentials.create.
func (m Method) BeginRegistration(ctx context.Context, l *session.Live, attachment, device, ip string) (*protocol.PublicKeyCredentialCreationOptions, error) {
	if err := m.mayRegister(l); err != nil {
		return nil, err
	}
	if attachment != "" && attachment != string(protocol.Platform) && attachment != string(protocol.CrossPlatform) {
		return nil, fault.Field("authenticatorAttachment", "must be platform or cross-platform")
	}
	existing, err := List(ctx, m.DB, l.UserID)
	if err != nil {
		return nil, err
	}
	if len(existing) >= maxPerUser {
		return nil, errTooMany
	}
	who := webauthnUser{handle: handleOf(l.UserID), name: l.User.Email, label: cmp.Or(l.User.Name, l.User.Email)}
	options, begun, err := m.Party.beginRegistration(who, existing, attachment)
	if err != nil {
		return nil, err
	}
	return &options.Response, m.challenge(ctx, ticket.Ticket{Purpose: registering, Realm: l.Realm, Subject: l.UserID}, l.ID+" "+device, ip, begun)
}

// Register adds the passkey that an authenticator has made.
func (m Method) Register(ctx context.Context, l *session.Live, response json.RawMessage, name, device string) (*Passkey, error) {
	if err := cmp.Or(m.mayRegister(l), fault.Required("response", string(response)), fault.Line("name", name, maxName)); err != nil {
		return nil, err
	}
	answer, err := protocol.ParseCredentialCreationResponseBytes(response)
	if err != nil {
		return nil, refusal(errRegistration, err)
	}
	begun, err := m.answered(ctx, registering, l.Realm, l.ID+" "+device, answer.Response.CollectedClientData)
	if err != nil {
		return nil, err
	}
	key, err := m.Party.finishRegistration(l.UserID, begun, answer)
	if err != nil {
		return nil, err
	}
	return db.Transact(ctx, m.DB, func(tx *db.Tx) (*Passkey, error) {
		if _, err := m.Sessions.Hold(ctx, tx, &l.Session); err != nil {
			return nil, err
		}
		if existing, err := List(ctx, tx, l.UserID); err != nil {
			return nil, err
		} else if len(existing) >= maxPerUser {
			return nil, errTooMany
		}
		key.Name, key.CreatedAt = value.Text(name), tx.Now()
		if added, err := tx.Exec(columns.Insert("passkeys")+` ON CONFLICT (credential_id) DO NOTHING`, key.fields()...); err != nil {
			return nil, err
		} else if added == 0 {
			return nil, errTaken
		}
		key.record(tx, "passkey.added", l)
		return &key, m.Notices.Send(ctx, tx, notice.PasskeyAdded, &l.User, nil)
	})
}
