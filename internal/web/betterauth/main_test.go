package betterauth_test

import (
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/mail/mailtest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type JSON = apptest.JSON

const (
	baseURL = "http://auth.example.test" // nothing connects to it: see local
	appURL  = "https://app.example.test"
	ada     = "ada@example.com"
	bob     = "bob@example.com"

	allOn = `
trustedOrigins: ["` + appURL + `", "acme://"]
realms: [{name: client, basePath: /api/client-auth, cookiePrefix: client_auth}]
auth:
  emailVerification: "off"
  notices: false
  strategies:
    - type: emailAndPassword
    - type: emailOTP
    - type: magicLink
    - {type: passkey, rpId: example.test, origins: ["android:apk-key-hash:AbC"]}
    - type: anonymous`
)

// server is two nodes on one database, and the mail server that they share.
type server struct {
	*apptest.Node
	other *apptest.Node
	mail  *mailtest.Server
}

func start(t *testing.T, databaseURL, yaml string) server {
	mail := mailtest.Start(t, mailtest.Options{})
	n := apptest.Start(t, config.Env{DatabaseURL: databaseURL, YAML: yaml, BaseURL: baseURL, SMTPURL: "smtp://" + mail.Addr})
	return server{n, n.Another(), mail}
}

func each(t *testing.T, yaml string, test func(*testing.T, server)) {
	testkit.Databases(t, func(t *testing.T, url string) { test(t, start(t, url, yaml)) })
}

// closed returns one more node, on which sign-up is closed.
func (s server) closed() *apptest.Node {
	return s.Another(func(env *config.Env) { env.YAML = strings.Replace(env.YAML, "auth:\n", "auth:\n  signUp: closed\n", 1) })
}

func (s server) sessions() int { return s.Count(`SELECT count(*) FROM sessions`) }

// mailed returns the code or the link of the next message, which must be to that address.
func (s server) mailed(t *testing.T, to string) string {
	t.Helper()
	message := s.mail.Next(t)
	if len(message.To) != 1 || message.To[0] != to {
		t.Fatalf("the mail went to %q, want %s", message.To, to)
	}
	return regexp.MustCompile(`(?m)^(\d{6}|http\S+)$`).FindString(message.Text)
}

func (s server) noMoreMail(t *testing.T) {
	t.Helper()
	s.App.SignIn.Mailer.Close()
	if len(s.mail.Inbox) > 0 {
		t.Errorf("unexpected mail: %+v", <-s.mail.Inbox)
	}
}

// code has a code mailed, and returns the body that presents it.
func (s server) code(t *testing.T, kind, email string) JSON {
	t.Helper()
	s.Client().Post("/api/auth/email-otp/send-verification-otp", JSON{"email": email, "type": kind}).OK()
	return JSON{"email": email, "type": kind, "otp": s.mailed(t, strings.ToLower(strings.TrimSpace(email)))}
}

// local turns one of the server's public addresses into a path, which any node can be asked for.
func local(t *testing.T, address string) string {
	t.Helper()
	path, ok := strings.CutPrefix(address, baseURL)
	if !ok {
		t.Fatalf("%q is not on the server", address)
	}
	return path
}

// ledTo checks where a redirect leads, and returns the query that it brings there.
func ledTo(t *testing.T, reply *apptest.Reply, want string) url.Values {
	t.Helper()
	address, query, _ := strings.Cut(reply.Is(302).Header.Get("Location"), "?")
	if address != want {
		t.Fatalf("redirected to %s?%s, want %s", address, query, want)
	}
	values, err := url.ParseQuery(query)
	testkit.Must(t, err)
	return values
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func passwordSignIn(n *apptest.Node, email, password string) *apptest.Reply {
	return n.Client().Post("/api/auth/sign-in/email", JSON{"email": email, "password": password})
}
