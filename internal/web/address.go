package web

import (
	"net"
	"net/netip"
	"slices"

	"github.com/realclientip/realclientip-go"
)

func forwardedStrategy(trusted []netip.Prefix) realclientip.Strategy {
	ranges := make([]net.IPNet, len(trusted))
	for i, prefix := range trusted {
		ranges[i] = net.IPNet{IP: prefix.Masked().Addr().AsSlice(), Mask: net.CIDRMask(prefix.Bits(), prefix.Addr().BitLen())}
	}
	return realclientip.Must(realclientip.NewRightmostTrustedRangeStrategy("X-Forwarded-For", ranges))
}

// ClientIP returns the client's address, or "". X-Forwarded-For counts only if
// a trusted proxy sent it, and is read from the right, where no client can write.
func (c *Call) ClientIP() string {
	peer, err := netip.ParseAddrPort(c.R.RemoteAddr)
	if err != nil {
		return ""
	}
	addr := peer.Addr().Unmap().WithZone("")
	if slices.ContainsFunc(c.Config.TrustedProxies, func(p netip.Prefix) bool { return p.Contains(addr) }) {
		if client := c.forwarded.ClientIP(c.R.Header, c.R.RemoteAddr); client != "" {
			return client
		}
	}
	return addr.String()
}
