package web

import (
	"net/url"
	"strings"

	"github.com/sojourn/sojourn/internal/risk"
	"github.com/sojourn/sojourn/internal/signin/sso"
)

// This file serves Better Auth's Expo plugin: a native app that stores cookies itself, and sends them in a header.

// expoOriginHeader holds the app's root link. The plugin sends it in place of Origin.
const expoOriginHeader = "Expo-Origin"

// fromExpo reports whether the plugin sent the request. With an ID token it sends only the second of its two headers.
func (c *Call) fromExpo() bool {
	header := c.R.Header
	inBrowser := header.Get("Origin") != "" || header.Get("Sec-Fetch-Site") != ""
	return !inBrowser && (header.Get(expoOriginHeader) != "" || header.Get("X-Skip-Oauth-Proxy") != "")
}

// fromTrustedExpoApp reports whether the request is from an app whose scheme is in trustedOrigins.
// No other site can make a browser send such a request, so it needs no CSRF token.
func (c *Call) fromTrustedExpoApp() bool {
	return c.fromExpo() && c.IsAppLink(c.R.Header.Get(expoOriginHeader))
}

// cookiePlatform returns the platform of a new cookie session, or "" for a browser's.
func (c *Call) cookiePlatform() string {
	if !c.fromExpo() {
		return ""
	}
	switch risk.ParseDevice(c.R.UserAgent(), "mobile").System {
	case "Android":
		return "android"
	case "iOS", "iPhone", "iPad":
		return "ios"
	default:
		return "mobile"
	}
}

// IsAppLink reports whether target opens an app whose own scheme is in trustedOrigins.
func (s *Site) IsAppLink(target string) bool {
	u, err := url.Parse(target)
	return err == nil && u.Scheme != "http" && u.Scheme != "https" && s.TrustsURL(target)
}

// CookieApp describes the caller for an attempt that returns to callbackURL. It is nil unless that is an app's link.
func (c *Call) CookieApp(callbackURL string) *sso.CookieApp {
	if !c.IsAppLink(callbackURL) {
		return nil
	}
	return &sso.CookieApp{Link: callbackURL, UserAgent: c.R.UserAgent(), Cookies: strings.Join(c.R.Header["Cookie"], "; ")}
}

// ActFor makes the rest of a call see an app's cookies and device in place of the system browser's.
// The sign-in then replaces the app's session, and leaves the browser's alone. The call must end in RedirectToApp.
func (c *Call) ActFor(app *sso.CookieApp) {
	c.R = c.R.Clone(c.Context())
	c.R.Header.Set("Cookie", app.Cookies)
	c.R.Header.Set("User-Agent", app.UserAgent)
	c.R.Header.Set(expoOriginHeader, app.Link)
	c.R.Header.Del("Origin")
	c.R.Header.Del("Sec-Fetch-Site")
}

// RedirectToApp moves the cookies that the reply would set into the query of an app's link, where
// the plugin looks for them. The browser gets none. If target is not an app's link, they are dropped.
func (c *Call) RedirectToApp(target string) Redirect {
	header := c.W.Header()
	cookies := strings.Join(header["Set-Cookie"], ", ")
	header.Del("Set-Cookie")
	header.Del("Set-Auth-Token")
	if cookies == "" || !c.IsAppLink(target) {
		return Redirect(target)
	}
	return Redirect(WithQuery(target, url.Values{"cookie": {cookies}}))
}
