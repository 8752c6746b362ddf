package config

import (
	"cmp"
	"errors"
	"regexp"
	"strings"

	"github.com/sojourn/sojourn/internal/policy"
)

// realmEntry is a Realm as written in the file.
type realmEntry struct {
	Name         string          `json:"name"`
	BasePath     string          `json:"basePath"`
	CookiePrefix string          `json:"cookiePrefix"`
	Session      policy.Override `json:"session"`
	SignUp       string          `json:"signUp"`
}

// reservedPaths are the paths that the server uses for routes outside any realm. The pages that came
// after the first release are not among them, because a config that had a realm there must keep working.
var reservedPaths = []string{
	"/api/v1", "/api/session", "/healthz", "/readyz", "/metrics", "/openapi.json",
	"/signin", "/signup", "/setup", "/forgot-password", "/reset-password", "/accept-invitation", "/account", "/admin", "/_sojourn",
}

var routePath = regexp.MustCompile(`^(/[\w-][\w.-]*)+$`)

func (f *file) applyRealms(c *Config) error {
	if err := cmp.Or(checkName("cookies.prefix", f.Cookies.Prefix), checkPolicy("session", f.Session.Override)); err != nil {
		return err
	}
	server := policy.Default().With(f.Session.Override)
	c.Realms = []Realm{{
		Name:         MainRealm,
		BasePath:     mainBasePath,
		CookiePrefix: f.Cookies.Prefix,
		CookieStem:   cookieSlug(f.Name),
		Audience:     c.BaseURL,
		Policy:       server,
		SignUp:       f.Auth.SignUp,
	}}
	for i, entry := range f.Realms {
		key := item("realms", i)
		r := Realm{
			Name:         entry.Name,
			BasePath:     strings.TrimSuffix(cmp.Or(entry.BasePath, "/api/"+entry.Name+"-auth"), "/"),
			CookiePrefix: cmp.Or(entry.CookiePrefix, entry.Name+"_auth"),
			Policy:       server.With(entry.Session),
			SignUp:       cmp.Or(entry.SignUp, f.Auth.SignUp),
		}
		r.CookieStem, r.Audience = r.CookiePrefix, c.BaseURL+r.BasePath
		err := cmp.Or(
			checkName(key+".name", r.Name),
			checkName(key+".cookiePrefix", r.CookiePrefix),
			checkBasePath(key+".basePath", r.BasePath),
			checkPolicy(key+".session", entry.Session),
			checkSignUp(key+".signUp", r.SignUp),
			r.checkAgainst(key, c.Realms),
		)
		if err != nil {
			return err
		}
		c.Realms = append(c.Realms, r)
	}
	return nil
}

func checkPolicy(key string, o policy.Override) error {
	err := o.Validate()
	if violation, ok := errors.AsType[*policy.Violation](err); ok {
		return &keyError{join(key, violation.Key), violation.Problem}
	}
	return err
}

func checkBasePath(key, path string) error {
	if !routePath.MatchString(path) {
		return badKey(key, "must be a path of letters, digits, hyphens and underscores, such as /api/client-auth, not %.60q", path)
	}
	for _, reserved := range reservedPaths {
		if overlap(path, reserved) {
			return badKey(key, "%q overlaps %s, which sojourn serves itself: choose another path", path, reserved)
		}
	}
	return nil
}

func (r *Realm) checkAgainst(key string, earlier []Realm) error {
	for _, other := range earlier {
		switch {
		case strings.EqualFold(r.Name, MainRealm):
			return badKey(key+".name", "cannot be %s: the top-level keys set up that realm", MainRealm)
		case strings.EqualFold(r.Name, other.Name):
			return badKey(key+".name", "%q is taken by an earlier realm: choose another name", r.Name)
		case overlap(r.BasePath, other.BasePath):
			return badKey(key+".basePath", "%q overlaps %s, of the realm %s: choose another path", r.BasePath, other.BasePath, other.Name)
		case r.CookiePrefix == other.CookiePrefix, r.CookieStem == other.CookieStem:
			return badKey(key+".cookiePrefix", "%q already names cookies of the realm %s: choose another prefix", r.CookiePrefix, other.Name)
		}
	}
	return nil
}

// overlap reports whether one path is the other, or lies under it.
func overlap(a, b string) bool {
	return strings.HasPrefix(a+"/", b+"/") || strings.HasPrefix(b+"/", a+"/")
}

// PagePath returns the path of a built-in page below the realm's base path. A page
// is reachable there also where a proxy passes on only Better Auth's routes.
func (r *Realm) PagePath(page string) string { return r.BasePath + "/pages" + page }

// MailLandingPath returns where a mailed link leads if its request did not say.
func (c *Config) MailLandingPath(realm *Realm) string {
	if c.LandingPath == "/account" {
		return realm.PagePath(c.LandingPath)
	}
	return c.LandingPath
}
