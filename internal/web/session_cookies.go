package web

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/dbsc"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
)

// sessionCookieOf returns the cookie of l, which expires when its row does.
func (r *Realm) sessionCookieOf(l *session.Live) *http.Cookie {
	if l.Transient() {
		return httpOnlyCookie(r.sessionCookie, l.Credential, 0)
	}
	return httpOnlyCookie(r.sessionCookie, l.Credential, l.ExpiresAt.Sub(l.At))
}

// hint returns the cookie that tells scripts that the browser is probably signed in.
func (r *Realm) hint() *http.Cookie { return &http.Cookie{Name: r.hintCookie, Value: "true"} }

// SessionCookies returns the Set-Cookie lines of a new session, for someone else to send.
func (s *Site) SessionCookies(l *session.Live) []string {
	realm := s.realms[l.Realm]
	return []string{s.cookieLine(realm.sessionCookieOf(l), s.cookies.current), s.cookieLine(realm.hint(), s.cookies.current)}
}

// SetSessionCookies gives the browser a session, where no script can read it.
func (c *Call) SetSessionCookies(l *session.Live) {
	realm := c.realms[l.Realm]
	c.replaceCookie(realm.sessionCookieOf(l))
	c.replaceCookie(realm.hint())
	if offer := c.KeyOffer(l); offer != "" {
		c.W.Header().Set(dbsc.RegistrationHeader, offer)
	}
	if l.ImpersonatedBy == "" {
		c.DropCookie(realm.AdminCookie)
	}
	c.offerCSRFToken(realm)
}

// RepeatSessionCookie sets the cookie that the caller came with again.
func (c *Call) RepeatSessionCookie() { c.writeCookie(c.Realm.sessionCookieOf(c.Caller.Live)) }

// ShareSessionCookie sets the caller's cookie again if cookies.domain is on. The browser
// may hold it for this host alone, from before, and then sends it to no sibling host.
func (c *Call) ShareSessionCookie(caller Caller) {
	if c.cookies.current == "" || caller.Via != ViaCookie {
		return
	}
	realm := c.realms[caller.Realm]
	if len(c.Cookies(realm.sessionCookie)) == 1 {
		c.replaceCookie(realm.sessionCookieOf(caller.Live))
		c.replaceCookie(realm.hint())
	}
}

// ClearSessionCookies signs the browser out of the call's realm.
func (c *Call) ClearSessionCookies() {
	c.clearSession(c.Realm)
	c.DropCookie(c.Realm.AdminCookie)
}

func (c *Call) clearSession(realm *Realm) {
	c.ClearCookie(realm.sessionCookie)
	c.clearHint(realm)
	if len(c.Cookies(realm.AdminCookie)) == 0 { // An impersonating admin's own session still needs the proof.
		c.DropCookie(realm.keyProofCookie)
	}
}

func (c *Call) clearHint(realm *Realm) {
	c.replaceCookie(&http.Cookie{Name: realm.hintCookie, MaxAge: -1})
}

// hasForeignSession reports whether the request has a session cookie that another secret signed.
// It may belong to another server under the same parent domain, whose cookies must be left alone.
func (c *Call) hasForeignSession() bool {
	for _, realm := range c.realms {
		if slices.ContainsFunc(c.Cookies(realm.sessionCookie), c.isUnsigned) {
			return true
		}
	}
	return false
}

func (c *Call) isUnsigned(cookie string) bool {
	_, signed := c.Secrets.Verify(cookie)
	return !signed
}

// heldSessions returns every signed cookie value that the request has, as a cookie or as its bearer token.
// It includes the cookies of an earlier cookies.prefix, which would sign the browser in again if that
// prefix came back. Those of other realms are among them, so the caller must select by realm.
func (c *Call) heldSessions() []string {
	held := []string{c.signedBearer()}
	for _, cookie := range c.R.Cookies() {
		if strings.HasSuffix(cookie.Name, "."+sessionCookieSuffix) || strings.HasSuffix(cookie.Name, "."+adminCookieSuffix) {
			decoded, _ := url.PathUnescape(cookie.Value)
			held = append(held, decoded)
		}
	}
	if held = slices.DeleteFunc(held, c.isUnsigned); len(held) == 0 {
		return nil
	}
	return append(held, c.Cookies(c.Realm.keyProofCookie)...) // A bound session is held only with its proof.
}

// checkCookie returns the session of a cookie's value, if the request may use it.
func (c *Call) checkCookie(realm *Realm, cookie string) (*session.Live, error) {
	return c.Sessions.Check(c.Context(), realm.Name, cookie, func(l *session.Live) error { return c.checkKeyProof(realm, l) })
}

// maxCookiesChecked bounds the reads that one request can cause. A browser has one cookie of a name for each Domain.
const maxCookiesChecked = 8

// checkCookies returns the newest live session among the values of one cookie, and how many are live.
// If none is, it returns the refusal with the most weight.
func (c *Call) checkCookies(realm *Realm, cookies []string) (newest *session.Live, live int, _ error) {
	if len(cookies) > 1 {
		cookies = slices.Compact(slices.DeleteFunc(slices.Clone(cookies), c.isUnsigned))
		cookies = cookies[max(0, len(cookies)-maxCookiesChecked):]
	}
	var refusal error = session.ErrNoSession
	for _, cookie := range cookies {
		l, err := c.checkCookie(realm, cookie)
		switch {
		case err == nil:
			live++
			if newest == nil || l.CreatedAt >= newest.CreatedAt {
				newest = l
			}
		case !fault.Is(err, fault.Unauthorized):
			return nil, 0, err
		case weightOf(err) > weightOf(refusal):
			refusal = err
		}
	}
	if newest == nil {
		return nil, 0, refusal
	}
	return newest, live, nil
}

// weightOf ranks the refusals of a browser's cookies, because one of them decides what becomes of all.
func weightOf(refusal error) int {
	switch reason := session.ReasonOf(refusal); {
	case reason == "" && fault.As(refusal) != session.ErrNoSession:
		return 3 // The session lives on, so no cookie may be cleared.
	case reason == session.Replaced:
		return 1
	case reason != "":
		return 2
	}
	return 0
}

// AdminSession returns the admin's own session, which a browser keeps in a second cookie during an impersonation.
func (c *Call) AdminSession() (*session.Live, error) {
	l, _, err := c.checkCookies(c.Realm, c.Cookies(c.Realm.AdminCookie))
	return l, err
}

// authenticateByCookie checks the session cookie, and brings the browser's cookies in line with the outcome.
func (c *Call) authenticateByCookie(realm *Realm, cookies []string) (Caller, error) {
	l, live, err := c.checkCookies(realm, cookies)
	if err != nil {
		c.clearDeadCookies(realm, err)
		return Caller{}, err
	}
	caller := Caller{Live: l, Via: ViaCookie}
	switch origin := c.R.Header.Get("Origin"); {
	case len(cookies) > 1 && live == 1 && !c.hasForeignSession():
		// With two live sessions both cookies stay, so that signing out can end both.
		c.replaceCookie(realm.sessionCookieOf(l))
	case l.Renewed() || l.ExpiresAt.Sub(l.CreatedAt) > maxCookieAge:
		// The cookie is sent with every reply, because a back end may have made the check that renewed
		// the session and dropped the header. One that browsers cut short is extended in the same way.
		c.writeCookie(realm.sessionCookieOf(l))
	case origin != "" && origin != c.Config.BaseURL:
		c.ShareSessionCookie(caller) // The calling app's own server needs the cookie too.
	}
	// The hint ends when the browser closes, and the session may outlive that.
	if c.R.Header["Sec-Fetch-Site"] != nil && c.Cookie(realm.hintCookie) == "" {
		c.writeCookie(realm.hint())
	}
	c.offerCSRFToken(realm)
	return caller, nil
}

// clearDeadCookies removes the cookies that err shows to be of no more use.
func (c *Call) clearDeadCookies(realm *Realm, err error) {
	switch {
	case session.ReasonOf(err) == session.Replaced, fault.As(err) == session.ErrTokenReplaced:
		// The request crossed a sign-in or a change of credentials, whose cookie the browser now holds under the same name.
	case fault.As(err) == errNoKeyProof:
	case session.ReasonOf(err) != "":
		c.clearSession(realm)
	case fault.Is(err, fault.Unauthorized) && c.Cookie(realm.hintCookie) != "":
		c.clearHint(realm) // A session cookie of another secret stays, because that secret may come back.
	}
}
