package bench

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

const signInsPerSecond = 5

func verifyingTokens(devices []device) []client {
	return clients(func() client {
		var drawn *device
		return client{
			request: func(buf []byte) []byte {
				drawn = &devices[rand.IntN(len(devices))]
				return appendVerify(buf, "Authorization: Bearer ", drawn.accessToken)
			},
			right: func(head, _ []byte) bool { return between(head, "X-Session-Id: ", "\r") == drawn.id },
		}
	})
}

// appendVerify adds a request for the proxy's check, whose last header is the parts joined.
func appendVerify(buf []byte, parts ...string) []byte {
	buf = append(buf, "GET /api/session/verify HTTP/1.1\r\nHost: localhost\r\n"...)
	for _, part := range parts {
		buf = append(buf, part...)
	}
	return append(buf, "\r\n\r\n"...)
}

// mixedRow is 70 cookie checks, 27 token checks and 3 refreshes in each 100 requests,
// beside a few password sign-ins. Its latencies are those of the checks.
func mixedRow(b *testing.B, name string, s server, browsers []browser, devices []device) *row {
	// The sign-ins evict no session that is checked, as they are by the users of the last quarter.
	checked := browsers[:len(browsers)*3/4]
	cookies, tokens, refreshes := gettingSession(checked), verifyingTokens(devices), refreshing(devices)
	mixed := make([]client, connections)
	for i := range mixed {
		var roll int
		var drawn *client
		mixed[i] = client{
			request: func(buf []byte) []byte {
				switch roll = rand.IntN(100); {
				case roll < 70:
					drawn = &cookies[i]
				case roll < 97:
					drawn = &tokens[i]
				default:
					drawn = &refreshes[i]
				}
				return drawn.request(buf)
			},
			right:   func(head, body []byte) bool { return drawn.right(head, body) },
			untimed: func() bool { return roll >= 97 },
		}
	}

	user := len(checked) / sessionsPerUser
	signIn := func() {
		conn, err := dial(s.addr)
		testkit.Must(b, err)
		defer conn.Close()
		user++
		body := fmt.Sprintf(`{"email":%q,"password":%q}`, emailOf(user), apptest.Password)
		if err := conn.exchange(appendPost(nil, "/api/auth/sign-in/email", jsonHeader, body)); err != nil || !conn.ok() {
			b.Errorf("a sign-in: %v %s", err, conn.body)
		}
	}
	return &row{name: name, server: s, clients: fixed(mixed), around: func(run func(<-chan struct{})) {
		var signingIn sync.WaitGroup
		stop := after(*roundTime)
		signingIn.Go(func() {
			for ticks := time.Tick(time.Second / signInsPerSecond); ; {
				signIn()
				select {
				case <-ticks:
				case <-stop:
					return
				}
			}
		})
		run(stop)
		signingIn.Wait()
	}}
}
