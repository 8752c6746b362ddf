package web

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/value"
)

// TrustsProxy reports whether an address is among trustedProxies.
func (s *Site) TrustsProxy(addr netip.Addr) bool {
	return slices.ContainsFunc(s.Config.TrustedProxies, func(p netip.Prefix) bool { return p.Contains(addr) })
}

// ClientIP returns the client's address, or "". X-Forwarded-For is read from the
// right, where no client can write, and each hop counts only if a trusted proxy named it.
func (c *Call) ClientIP() string {
	addr := value.ParseAddress(c.R.RemoteAddr)
	if !addr.IsValid() {
		return ""
	}
	for _, hop := range slices.Backward(c.ForwardedFor()) {
		sender := value.ParseAddress(hop)
		if !c.TrustsProxy(addr) || !sender.IsValid() {
			break
		}
		addr = sender
	}
	return addr.String()
}

// ForwardedFor returns the hops in all of the request's X-Forwarded-For headers, unchecked.
func (c *Call) ForwardedFor() []string {
	return strings.FieldsFunc(strings.Join(c.R.Header["X-Forwarded-For"], ","), func(r rune) bool { return r == ',' })
}
