package web

import (
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/net/publicsuffix"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/value"
)

// This file reads and writes cookies of any kind. session_cookies.go has those of a session.
//
// A browser tells cookies apart by name and Domain, and never says which Domain one has. After a change
// of cookies.domain it can therefore send two of one name, in either order, and clearing one leaves the other.

// maxCookieAge is the longest that browsers keep a cookie (RFC 6265bis).
const maxCookieAge = 400 * value.Day

// cookieScope holds values for the Domain attribute, where "" means the host alone.
type cookieScope struct {
	current string
	others  []string // Browsers may still hold cookies for these, from an earlier config.
}

func newCookieScope(cfg *config.Config) cookieScope {
	var host string
	if base, err := url.Parse(cfg.BaseURL); err == nil {
		host = base.Hostname()
	}
	scope := cookieScope{current: cfg.CookieDomain}
	if !canShareCookies(scope.current) {
		scope.current = "" // Browsers would refuse every cookie.
	}
	domains := []string{""}
	for domain := host; canShareCookies(domain); _, domain, _ = strings.Cut(domain, ".") {
		domains = append(domains, domain)
	}
	scope.others = slices.DeleteFunc(domains, func(domain string) bool { return domain == scope.current })
	return scope
}

// canShareCookies reports whether browsers share cookies among the subdomains of a domain. They do
// not for an IP address, nor for a public suffix such as co.uk, vercel.app or localhost.
func canShareCookies(domain string) bool {
	if _, err := netip.ParseAddr(domain); err == nil {
		return false
	}
	_, err := publicsuffix.EffectiveTLDPlusOne(domain)
	return err == nil
}

// CookieDomain returns the Domain that cookies are set with, or "" for the host alone.
func (s *Site) CookieDomain() string { return s.cookies.current }

// Cookies returns the percent-decoded values of all the request's cookies of a name.
func (c *Call) Cookies(name string) []string {
	var values []string
	for _, cookie := range c.R.CookiesNamed(name) {
		if decoded, _ := url.PathUnescape(cookie.Value); decoded != "" {
			values = append(values, decoded)
		}
	}
	return values
}

// Cookie returns the percent-decoded value of a cookie, or "". Of several it returns the last, which was created last.
func (c *Call) Cookie(name string) string {
	values := c.Cookies(name)
	if len(values) == 0 {
		return ""
	}
	return values[len(values)-1]
}

// SetCookie sets a cookie that scripts cannot read. With a lifetime of 0 it ends with the browser.
func (c *Call) SetCookie(name, text string, lifetime value.Duration) {
	c.replaceCookie(httpOnlyCookie(name, text, lifetime))
}

func httpOnlyCookie(name, text string, lifetime value.Duration) *http.Cookie {
	encoded := strings.ReplaceAll(url.QueryEscape(text), "+", "%20") // This is how encodeURIComponent writes a space.
	return &http.Cookie{Name: name, Value: encoded, MaxAge: min(lifetime, maxCookieAge).Seconds(), HttpOnly: true}
}

// ClearCookie removes a cookie from the browser.
func (c *Call) ClearCookie(name string) {
	c.replaceCookie(&http.Cookie{Name: name, MaxAge: -1, HttpOnly: true})
}

// DropCookie clears a cookie if the request has it.
func (c *Call) DropCookie(name string) {
	if c.Cookie(name) != "" {
		c.ClearCookie(name)
	}
}

// cookieLine adds the attributes that all cookies share. They follow BASE_URL,
// not the request, which is plain HTTP behind a proxy that ends TLS.
func (s *Site) cookieLine(cookie *http.Cookie, domain string) string {
	cookie.Path, cookie.Domain = "/", domain
	cookie.Secure, cookie.SameSite = s.Config.SecureCookies(), http.SameSiteLaxMode
	return cookie.String()
}

// writeCookie sets or clears a cookie for the configured Domain.
func (c *Call) writeCookie(cookie *http.Cookie) { c.writeCookieClearing(cookie, nil) }

// replaceCookie is writeCookie that also removes the copies which the browser may hold for other Domains.
func (c *Call) replaceCookie(cookie *http.Cookie) {
	if c.Cookie(cookie.Name) == "" || c.hasForeignSession() {
		c.writeCookie(cookie)
		return
	}
	c.writeCookieClearing(cookie, c.cookies.others)
}

// writeCookieClearing takes the place of whatever the reply said of that cookie before. The
// removals come first, because simple clients ignore Domain and keep the last line of a name.
func (c *Call) writeCookieClearing(cookie *http.Cookie, domains []string) {
	header := c.W.Header()
	lines := slices.DeleteFunc(header["Set-Cookie"], func(line string) bool { return strings.HasPrefix(line, cookie.Name+"=") })
	for _, domain := range domains {
		lines = append(lines, c.cookieLine(&http.Cookie{Name: cookie.Name, MaxAge: -1, HttpOnly: cookie.HttpOnly}, domain))
	}
	header["Set-Cookie"] = append(lines, c.cookieLine(cookie, c.cookies.current))
}

// KeepOneCookie reduces the reply's cookies to the first that sets a value, which is the session's if that was renewed.
func (c *Call) KeepOneCookie() {
	header := c.W.Header()
	lines := header["Set-Cookie"]
	if i := slices.IndexFunc(lines, func(line string) bool { return !strings.Contains(line, "=;") }); i >= 0 {
		header["Set-Cookie"] = lines[i : i+1]
	}
}
