package sso

import (
	"context"
	"encoding/json"
	"net/url"

	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/value"
)

// AttemptLifetime is how long a person may spend at the provider.
const AttemptLifetime = 10 * value.Minute

// An attempt is stored under its state while the person is at the provider, and under a one-time code after that.
const (
	statePurpose = "sso state"
	codePurpose  = "sso code"
	codeLifetime = value.Minute
)

var (
	errState = fault.Invalid.New("STATE_MISMATCH", "this sign-in has expired, is already done or began somewhere else: start it again here")
	errCode  = fault.Invalid.New("INVALID_CODE", "code is wrong, has expired or has been used, or codeVerifier is not the one that began the sign-in")

	errCannotReauthenticate = fault.Invalid.New("REAUTHENTICATION_NOT_SUPPORTED", "this provider cannot be asked for a new sign-in: prove who you are in another way")
)

// Method signs users in through identity providers.
type Method struct {
	*signin.Service
	Providers Providers
}

// Attempt is the state of one sign-in, from the redirect to the provider until the session opens.
// It is stored in an encrypted ticket, so that any node can continue it.
type Attempt struct {
	ProviderID string
	Request    session.Request
	// Challenge is the S256 hash of a secret that only the device that began holds:
	// a browser's cookie, or an app's PKCE verifier.
	Challenge string
	Guest     string // the refresh token of an anonymous session that an app is leaving
	Return    Return
	Handshake Handshake
	ExpiresAt value.Time
	App       *CookieApp // nil unless the attempt returns to an app that keeps cookies
	Who       identity   // once the provider has answered

	// LinkToSession is set if the attempt links the provider to this session's user, and signs nobody in.
	LinkToSession string
	// ProveSession is set if the attempt is a fresh proof for this session, and signs nobody in.
	ProveSession string
}

// Return holds the addresses to which the browser is redirected when the attempt ends.
type Return struct {
	Success, NewUser, Failure string
	State                     string // an app's own value, which is returned to it unchanged
}

// BegunBy reports whether verifier is the secret of the device that started the attempt.
func (a *Attempt) BegunBy(verifier string) bool {
	return verifier != "" && secret.Equal(a.Challenge, oauth2.S256ChallengeFromVerifier(verifier))
}

// Start stores an attempt, and returns the address at the provider to send the browser to.
func (m Method) Start(ctx context.Context, p *Provider, a Attempt, hints Hints) (string, error) {
	if err := signin.BeginWith(&p.Strategy, &a.Request); err != nil {
		return "", err
	}
	if err := m.AllowStart(ctx, a.Request.IPAddress); err != nil {
		return "", err
	}
	now, state := m.DB.Now(), secret.NewToken()
	a.Handshake.AuthenticatedAfter = p.authenticatedAfter(now)
	if hints.Reauthenticate = a.ProveSession != ""; hints.Reauthenticate {
		if !p.CanReauthenticate() {
			return "", errCannotReauthenticate
		}
		a.Handshake.AuthenticatedAfter = now
	}
	target, err := p.protocol.begin(ctx, now, &a.Handshake, state, hints)
	if err != nil {
		return "", err
	}
	a.ProviderID, a.ExpiresAt, a.Request.UserAgent = p.ID, now.Add(AttemptLifetime), ""
	if a.App != nil {
		a.App.URLHash = secret.Hash(target)
	}
	return target, m.store(ctx, statePurpose, state, &a, AttemptLifetime)
}

// Answer is what the browser brings back from a provider.
type Answer struct {
	Realm, ProviderID, State string
	Params                   url.Values
	// Browser is the secret in the browser's state cookie. It is nil for a cross-site POST, which carries
	// no cookies. The caller must then use Park and Resume, so that the cookie is checked after a redirect.
	Browser *string
}

// Receive verifies a provider's answer, and records in the attempt who has signed in.
// On an error it still returns the attempt if it found one, so that the caller can redirect to its failure page.
func (m Method) Receive(ctx context.Context, answer Answer) (*Attempt, error) {
	a, err := m.decrypt(ticket.Peek(ctx, m.DB, statePurpose, answer.Realm, answer.State))
	if err != nil {
		return nil, err
	}
	if a == nil {
		return nil, errState
	}
	if a.ProviderID != answer.ProviderID || a.Request.Kind == session.Cookie && answer.Browser != nil && !a.BegunBy(*answer.Browser) {
		return a, errState
	}
	spent, err := ticket.Spend(ctx, m.DB, statePurpose, answer.Realm, answer.State)
	if err != nil {
		return a, err
	}
	if spent == nil { // Another request has used it since the look above.
		return a, errState
	}
	p, err := m.Providers.ByID(a.ProviderID)
	if err != nil {
		return a, err
	}
	who, err := p.protocol.verify(ctx, m.DB.Now(), a.Handshake, answer.Params)
	if err != nil {
		return a, err
	}
	if err := who.validate(a.Handshake.AuthenticatedAfter); err != nil {
		return a, err
	}
	a.setIdentity(p, who)
	return a, m.DB.Write(ctx, func(tx *db.Tx) error {
		a.recordLogin(tx, p)
		return retireIDToken(tx, p, who.Tokens.ID)
	})
}

// setIdentity records whom the provider has vouched for.
func (a *Attempt) setIdentity(p *Provider, who identity) {
	if !p.StoreTokens {
		who.Tokens = Tokens{} // They must not reach the database, even in a sign-in that waits for its next step.
	}
	a.Who = who
}

// recordLogin lets the provider end the sign-in from now on, by a back-channel logout.
func (a *Attempt) recordLogin(tx *db.Tx, p *Provider) {
	if p.Type == config.OIDC {
		a.Request.ProviderLoginID = session.RecordProviderLogin(tx, session.ProviderLogin{ProviderID: p.ID, Subject: a.Who.Subject, SID: a.Who.SessionID})
	}
}

// authenticatedAfter returns the time of the oldest sign-in at the provider that its maxAge accepts, or zero for any.
func (p *Provider) authenticatedAfter(now value.Time) value.Time {
	if p.MaxAge == 0 {
		return 0
	}
	return now.Add(-p.MaxAge)
}

// Park stores an attempt that Receive accepted, and returns a one-time code for it.
func (m Method) Park(ctx context.Context, a *Attempt) (string, error) {
	code := secret.NewToken()
	return code, m.store(ctx, codePurpose+" "+string(a.Request.Kind), code, a, codeLifetime)
}

// Resume returns a parked attempt to the device that began it.
func (m Method) Resume(ctx context.Context, realm string, kind session.Kind, code, verifier string) (*Attempt, error) {
	a, err := m.decrypt(ticket.Spend(ctx, m.DB, codePurpose+" "+string(kind), realm, code))
	switch {
	case err != nil || a != nil && a.BegunBy(verifier):
		return a, err
	case kind == session.Cookie:
		return a, errState
	default:
		return a, errCode
	}
}

func (m Method) store(ctx context.Context, purpose, token string, a *Attempt, lifetime value.Duration) error {
	return m.DB.Write(ctx, func(tx *db.Tx) error { return m.storeIn(tx, purpose, token, a, lifetime) })
}

func (m Method) storeIn(tx *db.Tx, purpose, token string, a *Attempt, lifetime value.Duration) error {
	payload, err := json.Marshal(a)
	if err != nil {
		return err
	}
	ticket.Store(tx, token, ticket.Ticket{Purpose: purpose, Realm: a.Request.Realm, Payload: m.Secrets.Current().Seal(purpose, payload)}, lifetime)
	return nil
}

// decrypt returns the attempt in a ticket. It returns nil if there is no ticket, or if another secret encrypted it.
func (m Method) decrypt(t *ticket.Ticket, err error) (*Attempt, error) {
	if t == nil {
		return nil, err
	}
	payload, ok := m.Secrets.Open(t.Purpose, t.Payload)
	if !ok {
		return nil, nil
	}
	var a Attempt
	return &a, json.Unmarshal(payload, &a)
}
