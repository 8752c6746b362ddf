package betterauth

import (
	"slices"

	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

// DoctorPath tells the doctor command how a request looks once it has come through
// the proxies. It is among Better Auth's routes, as those are all that some proxies pass on.
const DoctorPath = "/api/auth/doctor"

// RequestReport is public. It holds nothing that a visitor could not learn from
// cookies, CORS, /readyz, the key set or their own list of sessions.
type RequestReport struct {
	BaseURL       string     `json:"baseURL"`
	SecureCookies bool       `json:"secureCookies"`
	CookieDomain  string     `json:"cookieDomain"`
	Time          value.Time `json:"time"` // on the database's clock
	Ready         bool       `json:"ready"`
	KeyIDs        []string   `json:"keyIds"`

	ClientIP string `json:"clientIp"`
	// Proxied and Forwarded say that the request bore some mark of a proxy, and X-Forwarded-For.
	Proxied   bool `json:"proxied"`
	Forwarded bool `json:"forwarded"`
	// ProxyUntrusted says that ClientIP is not the first sender's, but that of a proxy on the way.
	ProxyUntrusted bool `json:"proxyUntrusted"`
}

func mountDoctor(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET " + DoctorPath, ID: "doctor", Access: web.Anyone,
		Summary: "See how the server sees this request, as sojourn doctor does"}, reportRequest)
}

var proxyHeaders = []string{"X-Forwarded-For", "X-Forwarded-Proto", "X-Forwarded-Host", "X-Real-Ip", "Forwarded", "Via"}

func reportRequest(c *web.Call, _ web.None) (RequestReport, error) {
	keys, err := c.Tokens.Keys(c.Context())
	forwardedFor := c.ForwardedFor()
	s := RequestReport{
		BaseURL: c.Config.BaseURL, SecureCookies: c.Config.SecureCookies(), CookieDomain: c.Config.CookieDomain,
		Time: c.DB.Now(), Ready: err == nil, KeyIDs: []string{}, ClientIP: c.ClientIP(),
		Proxied:   slices.ContainsFunc(proxyHeaders, func(name string) bool { return c.R.Header.Get(name) != "" }),
		Forwarded: len(forwardedFor) > 0,
	}
	for _, key := range keys {
		s.KeyIDs = append(s.KeyIDs, key.ID)
	}
	if s.Forwarded {
		s.ProxyUntrusted = !c.TrustsProxy(value.ParseAddress(c.R.RemoteAddr)) || value.ParseAddress(forwardedFor[0]).String() != s.ClientIP
	}
	return s, nil
}
