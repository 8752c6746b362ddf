package config

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/net/publicsuffix"

	"github.com/sojourn/sojourn/internal/input"
)

var hostName = regexp.MustCompile(`^[\w-]+(\.[\w-]+)*\.?$`)

// defaultPorts maps the web schemes to the ports that browsers leave out of an Origin.
var defaultPorts = map[string]string{"http": "80", "https": "443"}

func validPort(port string) bool {
	_, err := strconv.ParseUint(port, 10, 16)
	return err == nil
}

// hostAndPort checks an address to listen on. A port alone means loopback.
func hostAndPort(name, address string) (string, error) {
	if validPort(address) {
		return net.JoinHostPort(defaultHost, address), nil
	}
	if _, port, err := net.SplitHostPort(address); err != nil || !validPort(port) {
		return "", fmt.Errorf("%s must be host:port, such as 127.0.0.1:8080, not %.60q", name, address)
	}
	return address, nil
}

func isWebURL(text string) bool {
	u, err := url.Parse(text)
	return err == nil && defaultPorts[u.Scheme] != "" && u.Host != ""
}

// baseOrigin returns the origin of BASE_URL. It drops a final /api/auth, which Better Auth set-ups often have.
func baseOrigin(text string) (string, error) {
	if strings.HasPrefix(text, `"`) || strings.HasPrefix(text, "'") {
		return "", errors.New("starts with a quote, as docker's --env-file keeps them: remove the quotes from each variable")
	}
	text = strings.TrimSuffix(strings.TrimRight(text, "/"), mainBasePath)
	if !isWebURL(text) || strings.Contains(text, "*") {
		return "", errors.New("must be an http:// or https:// address, such as https://auth.example.com")
	}
	return parseOrigin(text)
}

// OriginOf returns the origin of a web page's address, in the form that BaseURL has.
func OriginOf(address string) (string, error) {
	if u, err := url.Parse(address); err == nil && u.Host != "" {
		address = u.Scheme + "://" + u.Host
	}
	return baseOrigin(address)
}

// parseOrigin writes an origin as a browser sends it. An app's own scheme needs
// no host, and a host may start with "*.". Errors leave out the text: a URL can hold a password.
func parseOrigin(text string) (string, error) {
	u, err := url.Parse(strings.ToLower(text))
	if err != nil || u.Scheme == "" || !strings.Contains(text, "://") {
		return "", errors.New("must be a scheme and a host, such as https://app.example.com, https://*.example.com or myapp://")
	}
	if u.User != nil || strings.Trim(u.Path, "/") != "" || u.RawQuery != "" || u.Fragment != "" {
		return "", errors.New("must end after the host and port, with no path, query or user name")
	}
	if u.Host == "" && defaultPorts[u.Scheme] == "" {
		return u.Scheme + "://", nil
	}
	if name := strings.TrimPrefix(u.Hostname(), "*."); !input.IsASCII(name) {
		u.Host = strings.Replace(u.Host, name, input.Domain(name), 1)
	}
	_, err = netip.ParseAddr(u.Hostname())
	if err != nil && !hostName.MatchString(strings.TrimPrefix(u.Hostname(), "*.")) {
		return "", errors.New(`needs a host name, in which "*." can only come first`)
	}
	if u.Port() != "" && !validPort(u.Port()) {
		return "", errors.New("has a port over 65535: correct it")
	}
	host := strings.TrimSuffix(u.Host, ":"+defaultPorts[u.Scheme])
	return u.Scheme + "://" + strings.TrimSuffix(host, ":"), nil
}

// parseNetwork reads a range, or one address.
func parseNetwork(text string) (netip.Prefix, error) {
	if addr, err := netip.ParseAddr(text); err == nil {
		addr = addr.Unmap()
		return addr.Prefix(addr.BitLen())
	}
	network, err := netip.ParsePrefix(text)
	if err != nil {
		return network, fmt.Errorf("must be an IP address or a range such as 10.0.0.0/8, not %.60q", text)
	}
	return network.Masked(), nil
}

func parseDomain(text string) (string, error) {
	domain := input.Domain(strings.Trim(text, "."))
	if !hostName.MatchString(domain) {
		return "", fmt.Errorf("must be a domain alone, such as example.com, not %.60q", text)
	}
	return domain, nil
}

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
