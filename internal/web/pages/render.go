package pages

import (
	"bytes"
	"fmt"
	"html/template"
	"maps"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

var pageHeaders = map[string]string{
	"Content-Type":    "text/html; charset=utf-8",
	"Referrer-Policy": "same-origin", // Some pages have a token in their URL.
}

// contentSecurityPolicy lacks the sources of images, which depend on the brand.
const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'; img-src "

var functions = template.FuncMap{
	"scripts":    scripts,
	"iconPath":   func(name string) string { return icons[name] },
	"segment":    url.PathEscape,
	"number":     number,
	"device":     deviceOf,
	"place":      placeName,
	"method":     methodName,
	"platform":   platformName,
	"ending":     endingOf,
	"signals":    signalNames,
	"event":      eventName,
	"person":     personName,
	"initial":    initial,
	"capitalize": capitalize,
}

// view is a page's template. It is parsed when first shown, as many servers never show most pages.
type view func() *template.Template

// parse joins the named templates with the layout.
func parse(names ...string) view {
	return sync.OnceValue(func() *template.Template {
		paths := []string{"templates/layout.html"}
		for _, name := range names {
			paths = append(paths, "templates/"+name+".html")
		}
		return template.Must(template.New("").Funcs(functions).ParseFS(files, paths...))
	})
}

// render writes the whole page or nothing. Its data embeds a frame.
func (v view) render(c *web.Call, status int, data any) error {
	var page bytes.Buffer
	if err := v().ExecuteTemplate(&page, "layout", data); err != nil {
		return err
	}
	for name, text := range pageHeaders {
		c.W.Header().Set(name, text)
	}
	c.W.Header().Set("Content-Security-Policy", contentSecurityPolicy+imageSources(c.Config.Brand)+" data:") // A QR code comes as data.
	c.W.WriteHeader(status)
	_, _ = page.WriteTo(c.W)
	return nil
}

// frame is what the layout needs on every page.
type frame struct {
	Title  string
	Site   string
	Brand  branding
	Now    value.Time
	Viewer *session.Live // nil on a page for visitors
	Realm  string        // the one that the page is about

	// These are of the viewer's own realm, which differs when a global admin looks at another.
	Auth       string // the base path of Better Auth's routes
	CSRFCookie string
	ownRealm   string

	// base is where the user's pages and their assets lie, if this page was reached below the realm's base path.
	base string
}

func newFrame(c *web.Call, title string, viewer *session.Live) frame {
	own := c.Realm
	if viewer != nil && viewer.Realm != own.Name {
		viewerCall, _ := c.NewCall(c.W, c.R, viewer.Realm) // A live session's realm is in the config.
		own = viewerCall.Realm
	}
	f := frame{
		Title: title, Site: c.Config.Name, Brand: brandingOf(c.Config), Now: c.DB.Now(), Viewer: viewer, Realm: c.Realm.Name,
		Auth: own.BasePath, CSRFCookie: own.CookieName("csrf_token"), ownRealm: own.Name,
	}
	if base := c.Realm.PagePath(""); strings.HasPrefix(c.R.URL.Path, base+"/") {
		f.base = base
	}
	return f
}

// Link returns a URL in the page's realm, with a query of names and values.
func (f frame) Link(path string, pairs ...any) string { return f.linkIn(f.Realm, path, pairs...) }

// Own is Link in the viewer's realm.
func (f frame) Own(path string, pairs ...any) string { return f.linkIn(f.ownRealm, path, pairs...) }

// linkIn keeps a visitor below the realm's base path, if they came that way.
func (f frame) linkIn(realm, path string, pairs ...any) string {
	if f.base != "" && !strings.HasPrefix(path, "/admin") && !strings.HasPrefix(path, "/api/") {
		return withQuery(f.base+path, url.Values{}, pairs...)
	}
	return link(realm, path, pairs...)
}

// Asset returns the URL of a built-in style sheet, script or image.
func (f frame) Asset(name string) string { return f.Local(assetURL(name)) }

// Local returns an asset's URL as this page can reach it. One on another server stays as it is.
func (f frame) Local(address string) string {
	if strings.HasPrefix(address, assetPrefix) {
		return f.base + address
	}
	return address
}

// Events returns the path of the viewer's event stream, or "" where a proxy may not pass it on.
func (f frame) Events() string {
	if f.base != "" {
		return ""
	}
	return f.Own("/api/session/events")
}

// Impersonated reports whether an admin is impersonating the viewer.
func (f frame) Impersonated() bool { return f.Viewer != nil && f.Viewer.ImpersonatedBy != "" }

// AdminHome is where an admin goes after impersonating. Only the main realm's admins have the list of users.
func (f frame) AdminHome() string {
	if f.ownRealm == config.MainRealm {
		return "/admin/users"
	}
	return f.Own("/account")
}

// Moment pairs a time with the page's.
func (f frame) Moment(at value.Time) moment { return moment{At: at, now: f.Now} }

// link leaves out empty values, and the realm if it is the main one.
func link(realm, path string, pairs ...any) string {
	query := url.Values{}
	if realm != config.MainRealm {
		query.Set("realm", realm)
	}
	return withQuery(path, query, pairs...)
}

// withQuery changes query by names and values, of which an empty one removes its name.
func withQuery(path string, query url.Values, pairs ...any) string {
	for pair := range slices.Chunk(pairs, 2) {
		query.Set(fmt.Sprint(pair[0]), fmt.Sprint(pair[1]))
	}
	maps.DeleteFunc(query, func(name string, _ []string) bool { return query.Get(name) == "" })
	if len(query) == 0 {
		return path
	}
	return path + "?" + query.Encode()
}
