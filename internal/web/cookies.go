package web

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
)

// Realm is a realm with the names of its cookies.
type Realm struct {
	*config.Realm
	// AdminCookie holds an admin's own credential while they impersonate.
	AdminCookie string

	prefix, sessionCookie, hintCookie, csrfCookie string
}

func newRealm(cfg *config.Config, realm *config.Realm) *Realm {
	r := &Realm{Realm: realm, prefix: realm.CookiePrefix + ".", hintCookie: realm.CookieStem + "_authed"}
	if cfg.SecureCookies() {
		r.prefix = "__Secure-" + r.prefix
	}
	r.sessionCookie, r.csrfCookie, r.AdminCookie = r.CookieName("session_token"), r.CookieName("csrf_token"), r.CookieName("admin_session")
	return r
}

// SessionCookieName returns the name of a realm's session cookie.
func SessionCookieName(cfg *config.Config, realm *config.Realm) string {
	return newRealm(cfg, realm).sessionCookie
}

// CookieName returns the full name of one of Better Auth's cookies, such as "state".
func (r *Realm) CookieName(name string) string { return r.prefix + name }

func (s *Site) mainRealm() *Realm { return s.realms[config.MainRealm] }

// Cookie returns the percent-decoded value of a cookie, or "". After a change
// of cookies.domain a browser holds two of a name, and sends the newer last.
func (c *Call) Cookie(name string) string {
	cookies := c.R.CookiesNamed(name)
	if len(cookies) == 0 {
		return ""
	}
	decoded, _ := url.PathUnescape(cookies[len(cookies)-1].Value)
	return decoded
}

// SetCookie sets a cookie that scripts cannot read. With a lifetime of 0 it ends with the browser.
func (c *Call) SetCookie(name, text string, lifetime value.Duration) {
	c.writeCookie(hidden(name, text, lifetime))
}

func hidden(name, text string, lifetime value.Duration) *http.Cookie {
	encoded := strings.ReplaceAll(url.QueryEscape(text), "+", "%20") // as encodeURIComponent would
	return &http.Cookie{Name: name, Value: encoded, MaxAge: lifetime.Seconds(), HttpOnly: true}
}

// ClearCookie removes a cookie from the browser.
func (c *Call) ClearCookie(name string) {
	c.writeCookie(&http.Cookie{Name: name, MaxAge: -1, HttpOnly: true})
}

// DropCookie clears a cookie if the request has it.
func (c *Call) DropCookie(name string) {
	if c.Cookie(name) != "" {
		c.ClearCookie(name)
	}
}

// cookieLine adds the attributes that all cookies share. They follow BASE_URL,
// not the request, which is plain HTTP behind a proxy that ends TLS.
func (s *Site) cookieLine(cookie *http.Cookie) string {
	cookie.Path, cookie.Domain = "/", s.Config.CookieDomain
	cookie.Secure, cookie.SameSite = s.Config.SecureCookies(), http.SameSiteLaxMode
	return cookie.String()
}

// writeCookie replaces whatever the reply said of that cookie before.
func (c *Call) writeCookie(cookie *http.Cookie) {
	header := c.W.Header()
	others := slices.DeleteFunc(header["Set-Cookie"], func(line string) bool { return strings.HasPrefix(line, cookie.Name+"=") })
	header["Set-Cookie"] = append(others, c.cookieLine(cookie))
}

// session returns the cookie of l, which lives exactly as long as its row.
func (r *Realm) session(l *session.Live) *http.Cookie {
	if l.Transient() {
		return hidden(r.sessionCookie, l.Credential, 0)
	}
	return hidden(r.sessionCookie, l.Credential, l.ExpiresAt.Sub(l.At))
}

// hint tells scripts that a sign-in is likely, and nothing more.
func (r *Realm) hint() *http.Cookie { return &http.Cookie{Name: r.hintCookie, Value: "true"} }

// SessionCookies returns the Set-Cookie lines of a new session, for someone else to send.
func (s *Site) SessionCookies(l *session.Live) []string {
	realm := s.realms[l.Realm]
	return []string{s.cookieLine(realm.session(l)), s.cookieLine(realm.hint())}
}

// SetSessionCookies gives the browser a session, where no script can read it.
func (c *Call) SetSessionCookies(l *session.Live) {
	realm := c.realms[l.Realm]
	c.writeCookie(realm.session(l))
	c.writeCookie(realm.hint())
	if l.ImpersonatedBy == "" {
		c.DropCookie(realm.AdminCookie)
	}
	c.offerCSRFToken(realm)
}

// ClearSessionCookies signs the browser out of the call's realm.
func (c *Call) ClearSessionCookies() {
	c.clearSession(c.Realm)
	c.DropCookie(c.Realm.AdminCookie)
}

func (c *Call) clearSession(realm *Realm) {
	c.ClearCookie(realm.sessionCookie)
	c.clearHint(realm)
}

func (c *Call) clearHint(realm *Realm) {
	c.writeCookie(&http.Cookie{Name: realm.hintCookie, MaxAge: -1})
}
