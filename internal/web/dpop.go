package web

import (
	"strings"

	"github.com/sojourn/sojourn/internal/dpop"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
)

// This file is DPoP (RFC 9449), by which an app shows with each request that it holds its session's key.

// usedProofs remembers in the database the proofs that open, refresh or end a
// session, so that each works once on all nodes. It holds even where rate limits are off.
var usedProofs = ratelimit.Rule{Name: "DPoP proof", Max: 1, Window: value.Duration(dpop.Lifetime), Always: true}

// ProveKey checks the proof of a login, refresh or logout, if the request has one. TokenRequest and Holder then
// name its key, or its fault. That is left for the engine to return, since without binding the header means nothing.
func (c *Call) ProveKey() error {
	if len(c.R.Header.Values(dpop.Header)) == 0 {
		return nil
	}
	proof, err := c.readDPoP("")
	if err != nil {
		c.keyFault = session.BadKeyProof(err.Error())
		return nil
	}
	if err := c.SignIn.Limiter.Hit(c.Context(), usedProofs.Of(proof.Key+proof.ID)); fault.Is(err, fault.TooMany) {
		c.keyFault = session.BadKeyProof(dpop.ErrReplayed.Error())
		return nil
	} else if err != nil {
		return err
	}
	c.provedKey = proof.Key
	return nil
}

// Holder describes the client of a refresh or a logout.
func (c *Call) Holder() session.Holder {
	return session.Holder{Key: c.provedKey, KeyFault: c.keyFault, IPAddress: c.ClientIP()}
}

// TrustKey says that this very request has proved a key already, so that its proof is no replay.
func (c *Call) TrustKey(key string) { c.provedKey = key }

// readDPoP checks the request's proof against the method and URL that the client used.
func (c *Call) readDPoP(accessToken string) (dpop.Proof, error) {
	target := Target{Method: c.R.Method, Host: c.R.Host, URI: c.R.RequestURI}
	if !strings.HasPrefix(target.URI, "/") {
		target.URI = c.R.URL.RequestURI()
	}
	origins := []string{c.Config.BaseURL}
	forApp := c.endpoint == nil // The Go package is guarding one of the app's own routes.
	if forwarded := c.Forwarded(); c.R.URL.Path == CheckPath && forwarded.URI != "" {
		target, forApp = forwarded, true
	}
	if forApp && target.Host != "" {
		origins = []string{"https://" + target.Host, "http://" + target.Host} // A proxy may have ended TLS.
		if c.endpoint == nil {
			origins = append(origins, c.Config.BaseURL) // It may also have changed Host.
		}
	}
	return dpop.Check(c.R.Header.Values(dpop.Header), dpop.Request{
		Method: target.Method, Origins: origins, URI: target.URI, AccessToken: accessToken, Now: c.DB.Now().Std(),
	})
}

// dpopToken returns the access token of an Authorization header with the scheme DPoP, or "".
func (c *Call) dpopToken() string { return c.credentialOf(dpop.Header) }

// refuseDPoP returns a 401 with one of the RFC's error codes, which its WWW-Authenticate header repeats.
func refuseDPoP(code, why string) *fault.Error {
	return fault.Unauthorized.New(strings.ToUpper(code), "%s", why).With("error", code)
}

var (
	errBoundToken = refuseDPoP(dpop.InvalidToken, "this token is bound to a key, so it must be sent as Authorization: DPoP with a proof")
	errOtherKey   = refuseDPoP(dpop.InvalidToken, "this token is not bound to the key of the DPoP proof")
)

// authenticateByJWT checks an access token, and its proof if it came with the scheme DPoP.
func (c *Call) authenticateByJWT(realm *Realm, jwt string, withProof bool) (Caller, error) {
	l, _, err := c.Tokens.Check(c.Context(), realm.Name, jwt)
	if err != nil {
		return Caller{}, err
	}
	switch bound := l.Bound && l.Kind == session.Token; {
	case !bound && withProof:
		return Caller{}, errOtherKey
	case !bound, withProof && c.provedKey == l.Key:
		return Caller{l, ViaJWT}, nil
	case !withProof:
		return Caller{}, c.Sessions.RefuseWithoutKey(c.Context(), &l.Session, c.ClientIP(), errBoundToken)
	}
	proof, err := c.readDPoP(jwt)
	if err == nil && proof.Key != l.Key {
		return Caller{}, c.Sessions.RefuseWithoutKey(c.Context(), &l.Session, c.ClientIP(), errOtherKey)
	}
	if err == nil {
		err = c.replays.Use(proof, l.At.Std())
	}
	if err != nil {
		return Caller{}, refuseDPoP(dpop.InvalidProof, err.Error())
	}
	c.provedKey = l.Key
	return Caller{l, ViaJWT}, nil
}

// TokenType returns the scheme that a session's access tokens are sent with.
func TokenType(s *session.Session) string {
	if s.Bound && s.Kind == session.Token {
		return dpop.Header
	}
	return "Bearer"
}
