package bench

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

const (
	baseURL        = "http://localhost" // All servers share it, so that each accepts the others' tokens.
	getSessionPath = "/api/auth/get-session"
	jsonHeader     = "Content-Type: application/json\r\n"
	serviceHeader  = "Authorization: Bearer " + apptest.ServiceKey + "\r\n"
)

type server struct {
	addr string
	pid  int
}

func startFloor(b *testing.B) server {
	port := testkit.FreePort(b)
	addr := fmt.Sprint("127.0.0.1:", port)
	process := testkit.Start(b, exec.Command(testkit.Build(b, "./bench/floor"), addr))
	process.WaitForPort(port)
	return server{addr, process.PID()}
}

// startSojourn runs the binary with its default settings, but for a service key if that is not empty.
func startSojourn(b *testing.B, url, serviceKey string) (server, *testkit.Server) {
	s := testkit.Serve(b, testkit.Options{
		Env:  testkit.Env{"DATABASE_URL": url, "AUTH_SECRET": apptest.Secret, "SERVICE_KEY": serviceKey, "BASE_URL": baseURL},
		YAML: "rateLimit: {enabled: false}", // each client refreshes far more than 120 times a minute
	})
	return server{fmt.Sprint("127.0.0.1:", s.Port), s.PID()}, s
}

func clients(newClient func() client) []client {
	all := make([]client, connections)
	for i := range all {
		all[i] = newClient()
	}
	return all
}

// checking sends the cookie of a browser drawn at random, and lets right judge the reply by that session's id.
func checking(path string, browsers []browser, right func(head, body, id []byte) bool) []client {
	return clients(func() client {
		var id []byte
		return client{
			request: func(buf []byte) []byte {
				drawn := &browsers[rand.IntN(len(browsers))]
				id = append(id[:0], drawn.id...)
				return appendGet(buf, path, drawn.cookie)
			},
			right: func(head, body []byte) bool { return right(head, body, id) },
		}
	})
}

func askingFloor(browsers []browser) []client {
	return checking(getSessionPath, browsers, func(_, body, _ []byte) bool { return string(body) == `{"ok":true}` })
}

func gettingSession(browsers []browser) []client {
	return checking(getSessionPath, browsers, func(_, body, id []byte) bool { return bytes.Contains(body, id) })
}

func verifying(browsers []browser) []client {
	return checking("/api/session/verify", browsers, func(head, _, id []byte) bool { return bytes.Contains(head, id) })
}

// device is one token session.
type device struct{ id, accessToken, refreshToken string }

// openDevices opens a token session for each of the first users.
func openDevices(b *testing.B, s server, browsers []browser, count int) []device {
	conn, err := dial(s.addr)
	testkit.Must(b, err)
	defer conn.Close()
	devices := make([]device, count)
	for i := range devices {
		body := fmt.Sprintf(`{"userId":%q,"kind":"token","platform":"ios","deviceId":"bench"}`, browsers[i*sessionsPerUser].userID)
		testkit.Must(b, conn.exchange(appendPost(nil, "/api/v1/sessions", serviceHeader+jsonHeader, body)))
		devices[i] = device{between(conn.body, `"session":{"id":"`, `"`), between(conn.body, `"accessToken":"`, `"`), between(conn.body, `"refreshToken":"`, `"`)}
		if devices[i].id == "" {
			b.Fatalf("no session: %s", conn.body)
		}
	}
	return devices
}

func introspecting(devices []device) []client {
	const headers = serviceHeader + "Content-Type: application/x-www-form-urlencoded\r\n"
	return clients(func() client {
		var drawn *device
		return client{
			request: func(buf []byte) []byte {
				drawn = &devices[rand.IntN(len(devices))]
				return appendPost(buf, "/api/v1/introspect", headers, "token="+drawn.accessToken)
			},
			right: func(_, body []byte) bool {
				return bytes.HasPrefix(body, []byte(`{"active":true`)) && between(body, `"sid":"`, `"`) == drawn.id
			},
		}
	})
}

// refreshing has each client follow the chain of one device, so a wrong token fails the next request too.
func refreshing(devices []device) []client {
	return clients(func() client {
		own := &devices[0]
		devices = devices[1:]
		return client{
			request: func(buf []byte) []byte {
				return appendPost(buf, "/api/v1/refresh", jsonHeader, `{"refreshToken":"`+own.refreshToken+`"}`)
			},
			right: func(_, body []byte) bool {
				spent := own.refreshToken
				own.refreshToken = between(body, `"refreshToken":"`, `"`)
				return own.refreshToken != spent && between(body, `"session":{"id":"`, `"`) == own.id
			},
		}
	})
}
