package passkey

import (
	"context"
	"encoding/base64"
	"encoding/json"

	"github.com/go-webauthn/webauthn/protocol"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// BeginSignIn returns the options for navigator.credentials.get.
func (m Method) BeginSignIn(ctx context.Context, realm, device, ip string) (*protocol.PublicKeyCredentialRequestOptions, error) {
	if _, err := m.Strategy(config.Passkey); err != nil {
		return nil, err
	}
	options, begun, err := m.Party.beginSignIn()
	if err != nil {
		return nil, err
	}
	return &options.Response, m.challenge(ctx, ticket.Ticket{Purpose: signingIn, Realm: realm}, device, ip, begun)
}

// assertion is a signature that a registered key has made for one of our challenges.
type assertion struct {
	key          Passkey // with its new counter
	userVerified bool    // The device asked for a PIN or a fingerprint, which makes it a second factor too.
}

// check verifies a signed challenge, and uses that up.
func (m Method) check(ctx context.Context, response json.RawMessage, device string, from signin.Client) (*assertion, error) {
	if err := fault.Required("response", string(response)); err != nil {
		return nil, err
	}
	answer, err := protocol.ParseCredentialRequestResponseBytes(response)
	if err != nil {
		return nil, fault.Field("response", "is not a WebAuthn assertion: %s", value.Clip(err.Error(), 200))
	}
	begun, err := m.answered(ctx, signingIn, from.Realm, device, answer.Response.CollectedClientData)
	if err != nil {
		return nil, err
	}
	key, err := db.One(ctx, m.DB, (*Passkey).fields, selectKeys+`credential_id = $1
		AND EXISTS (SELECT 1 FROM users WHERE users.id = user_id AND realm = $2)`, base64.RawURLEncoding.EncodeToString(answer.RawID), from.Realm)
	if err != nil {
		return nil, err
	}
	if key == nil {
		return nil, errUnknown
	}
	used, err := m.Party.finishSignIn(*key, begun, answer)
	if err != nil {
		return nil, m.RefuseUser(ctx, key.UserID, config.Passkey, from, err)
	}
	return &assertion{used, answer.Response.AuthenticatorData.Flags.HasUserVerified()}, nil
}

// spend stores the key's counter, with its user locked. The key may have been dropped, or used by a copy, since check read it.
func (a *assertion) spend(tx *db.Tx) error {
	changed, err := tx.Exec(`UPDATE passkeys SET counter = $2, backed_up = $3 WHERE id = $1 AND (counter < $2 OR counter = 0)`,
		a.key.ID, a.key.Counter, a.key.BackedUp)
	if err != nil {
		return err
	}
	if changed == 0 {
		return errUnknown
	}
	return nil
}

// SignIn signs in the user whose passkey has signed a challenge.
func (m Method) SignIn(ctx context.Context, response json.RawMessage, device string, req session.Request) (*signin.Outcome, error) {
	if err := m.Begin(config.Passkey, &req); err != nil {
		return nil, err
	}
	a, err := m.check(ctx, response, device, signin.ClientOf(req))
	if err != nil {
		return nil, err
	}
	return m.Complete(ctx, req, func(tx *db.Tx) (signin.Proof, error) {
		u, err := user.Lock(ctx, tx, a.key.UserID)
		if err != nil {
			return signin.Proof{}, err
		}
		return signin.Proof{User: u, MultiFactor: a.userVerified}, a.spend(tx)
	})
}

var errOtherUsers = fault.Unauthorized.New(errUnknown.Code, "this passkey is not one of yours")

// Reauthenticate takes a challenge that one of the caller's passkeys has signed as a fresh proof.
func (m Method) Reauthenticate(ctx context.Context, caller signin.Caller, response json.RawMessage, device string) (*session.Live, error) {
	if _, err := m.Strategy(config.Passkey); err != nil {
		return nil, err
	}
	a, err := m.check(ctx, response, device, caller.From)
	if err != nil {
		return nil, err
	}
	if a.key.UserID != caller.UserID {
		return nil, errOtherUsers
	}
	proof := signin.FreshProof{Method: config.Passkey}
	if a.userVerified {
		proof.Proofs = []session.Proof{session.MultiFactor}
	}
	return m.Service.Reauthenticate(ctx, caller, func(tx *db.Tx, _ *session.Live) (signin.FreshProof, error) { return proof, a.spend(tx) })
}
