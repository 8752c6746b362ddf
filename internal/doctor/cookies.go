package doctor

import (
	"net/netip"
	"net/url"
	"strings"

	"golang.org/x/net/publicsuffix"
)

// checkCookies asks whether a browser at address would keep the cookies.
func (r *Report) checkCookies(address *url.URL, secure bool, domain string) {
	host := address.Hostname()
	switch {
	case address.Scheme == "https" && !secure:
		r.add(Warning, "cookies", "cookies are not Secure, though browsers use https").
			mend("set BASE_URL=%s", address)
	case address.Scheme == "https":
		r.add(OK, "cookies", "cookies are Secure, over https")
	case secure && isLocal(host):
		r.add(Warning, "cookies", "cookies are Secure over http, which not every browser accepts even on %s", host).
			mend("for development, use an http:// BASE_URL and do not set NODE_ENV or SOJOURN_ENV to production")
	case secure:
		r.add(Problem, "cookies", "cookies are Secure, so browsers drop them at %s and every sign-in is lost at once", address).
			mend("serve over https; Secure follows from an https BASE_URL, and from NODE_ENV or SOJOURN_ENV being production")
	case isLocal(host):
		r.add(OK, "cookies", "cookies work over http on %s", host)
	default:
		r.add(Warning, "cookies", "cookies cross the network in the clear").
			mend("put a proxy that ends TLS in front, and set BASE_URL to its https address")
	}

	suffix, _ := publicsuffix.PublicSuffix(domain)
	switch {
	case domain == "":
		r.add(OK, "cookie domain", "cookies go to %s alone", host)
	case host != domain && (isIP(host) || !strings.HasSuffix(host, "."+domain)):
		r.add(Problem, "cookie domain", "cookies.domain is %s, so browsers refuse the cookies that %s sets", domain, host).
			mend("remove cookies.domain, or set it to %s", siteOf(host))
	case host != domain && suffix == domain:
		r.add(Problem, "cookie domain", "cookies.domain is %s, a public suffix, for which browsers refuse cookies, so they go to this host alone", domain).
			mend("remove cookies.domain, or use a domain of your own")
	default:
		r.add(OK, "cookie domain", "cookies go to %s and its subdomains", domain)
	}
}

// checkOrigin asks whether an app served from origin can hold a cookie session at address.
func (r *Report) checkOrigin(address, origin *url.URL, trusted bool) {
	if !trusted {
		r.add(Problem, "origins", "%s is not trusted, so browsers withhold replies from it and its sign-ins get 403", origin).
			mend("add %q to trustedOrigins; if it is there, see that no proxy drops or repeats the CORS headers", origin.String())
	}
	if !sameSite(address, origin) {
		r.crossSite(Problem, address, origin)
	} else if trusted {
		r.add(OK, "origins", "%s is trusted, and gets the cookies", origin)
	}
}

func (r *Report) crossSite(level Level, address, origin *url.URL) {
	r.add(level, "origins", "%s is on another site than %s, so browsers leave the SameSite=Lax cookies out of its calls", origin, address).
		mend("serve both under one domain and scheme, or proxy /api/auth through the app, or use token sessions there")
}

// sameSite is the browsers' rule: one scheme and one registrable domain, on any port.
func sameSite(a, b *url.URL) bool {
	return a.Scheme == b.Scheme && siteOf(a.Hostname()) == siteOf(b.Hostname())
}

func siteOf(host string) string {
	if site, err := publicsuffix.EffectiveTLDPlusOne(host); err == nil && !isIP(host) {
		return site
	}
	return host
}

func isIP(host string) bool {
	_, err := netip.ParseAddr(host)
	return err == nil
}

func isLocal(host string) bool {
	addr, _ := netip.ParseAddr(host)
	return addr.IsLoopback() || host == "localhost" || strings.HasSuffix(host, ".localhost")
}
