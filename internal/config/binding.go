package config

import (
	"net"
	"net/url"

	"golang.org/x/net/publicsuffix"
)

// BindingSite returns the origin of the whole site, which a browser's binding must cover
// if cookies are shared with a domain. It returns "" for no domain: the server's own origin is enough.
func (c *Config) BindingSite(cookieDomain string) string {
	base, err := url.Parse(c.BaseURL)
	if cookieDomain == "" || err != nil {
		return ""
	}
	site, err := publicsuffix.EffectiveTLDPlusOne(cookieDomain)
	if err != nil {
		return ""
	}
	if base.Port() != "" {
		site = net.JoinHostPort(site, base.Port())
	}
	return base.Scheme + "://" + site
}
