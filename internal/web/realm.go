package web

import "github.com/sojourn/sojourn/internal/config"

// Realm is a realm with the names of its cookies.
type Realm struct {
	*config.Realm
	// AdminCookie holds an admin's own credential while they impersonate.
	AdminCookie string

	prefix, sessionCookie, hintCookie, csrfCookie, keyProofCookie string
}

// The ends of the names of the cookies that hold a session.
const (
	sessionCookieSuffix = "session_token"
	adminCookieSuffix   = "admin_session"
)

func newRealm(cfg *config.Config, realm *config.Realm) *Realm {
	r := &Realm{Realm: realm, prefix: realm.CookiePrefix + ".", hintCookie: realm.CookieStem + "_authed"}
	if cfg.SecureCookies() {
		r.prefix = "__Secure-" + r.prefix
	}
	r.sessionCookie, r.AdminCookie = r.CookieName(sessionCookieSuffix), r.CookieName(adminCookieSuffix)
	r.csrfCookie = r.CookieName("csrf_token")
	r.keyProofCookie = r.CookieName(keyProofCookie)
	return r
}

// SessionCookieName returns the name of a realm's session cookie.
func SessionCookieName(cfg *config.Config, realm *config.Realm) string {
	return newRealm(cfg, realm).sessionCookie
}

// CookieName returns the full name of one of Better Auth's cookies, such as "state".
func (r *Realm) CookieName(name string) string { return r.prefix + name }

func (s *Site) mainRealm() *Realm { return s.realms[config.MainRealm] }
