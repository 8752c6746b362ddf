package web

import (
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/dbsc"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
)

// This file is the cookie side of Device Bound Session Credentials. A bound session's
// cookie keeps its form, and counts only beside a second, short-lived one that proves the key.

const (
	keyProofCookie = "session_proof"

	// The routes below a realm's base path that browsers call by themselves.
	RegisterKeyPath = "/binding/register"
	RefreshKeyPath  = "/binding/refresh"

	challengeLifetime = value.Minute
)

// errNoKeyProof ends nothing and clears no cookie, since an outage can also keep a browser from its proof.
var errNoKeyProof = fault.Unauthorized.New("BINDING_PROOF_MISSING", "this session is bound to a device, and the request does not come from it")

// checkKeyProof refuses a bound cookie session that came without a proof of its key.
func (c *Call) checkKeyProof(realm *Realm, l *session.Live) error {
	if c.Sessions.KeyIsProved(l, c.Cookies(realm.keyProofCookie)) {
		return nil
	}
	return c.Sessions.RefuseWithoutKey(c.Context(), &l.Session, c.ClientIP(), errNoKeyProof)
}

// KeyOffer returns the header that invites a new session's browser to register a key, or "".
// Only the reply to the sign-in has its challenge, so a copy of the cookies cannot register.
func (s *Site) KeyOffer(l *session.Live) string {
	if !l.AwaitsKey() || !strings.HasPrefix(s.Config.BaseURL, "https://") {
		return ""
	}
	return dbsc.Offer(s.Config.BaseURL+s.realms[l.Realm].BasePath+RegisterKeyPath, s.NewChallenge(RegisterKeyPath, l.ID))
}

// NewChallenge returns what a browser must sign for one of the two routes. Any node can check it, with nothing stored.
func (s *Site) NewChallenge(route, sessionID string) string {
	claim := strconv.FormatInt(int64(s.DB.Now().Add(challengeLifetime)), 10) + " " + sessionID
	return s.Secrets.Current().Seal(route, []byte(claim))
}

// ChallengedSession returns the id of the session that a challenge was made for, or "" if it is not a current one.
func (s *Site) ChallengedSession(route, challenge string) string {
	claim, ok := s.Secrets.Open(route, challenge)
	until, sessionID, _ := strings.Cut(string(claim), " ")
	if expiry, _ := strconv.ParseInt(until, 10, 64); !ok || value.Time(expiry) <= s.DB.Now() {
		return ""
	}
	return sessionID
}

// SetKeyProof gives the browser its proof. The cookie ends a little before the proof does, for requests that are under way.
func (c *Call) SetKeyProof(key string) {
	life := c.Config.BindingRefresh
	c.SetCookie(c.Realm.keyProofCookie, c.Sessions.KeyProof(key), life-min(10*value.Second, life/10))
}

// KeyProofCookie returns the name of that cookie, and its attributes as the browser compares them.
func (c *Call) KeyProofCookie() (name, attributes string) {
	name = c.Realm.keyProofCookie
	_, attributes, _ = strings.Cut(c.cookieLine(httpOnlyCookie(name, "", 0), c.CookieDomain()), "; ")
	return name, attributes
}
