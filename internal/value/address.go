package value

import (
	"net/netip"
	"strings"
)

// ParseAddress reads an IP address as proxies write one: bare, in brackets or
// with a port. The result is not valid for any other text.
func ParseAddress(text string) netip.Addr {
	text = strings.TrimSpace(text)
	addr, _ := netip.ParseAddr(strings.Trim(text, "[]"))
	if withPort, err := netip.ParseAddrPort(text); err == nil {
		addr = withPort.Addr()
	}
	return addr.Unmap().WithZone("")
}
