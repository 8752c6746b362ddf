package mail

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"errors"
	"mime"
	"net"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	gomail "github.com/wneessen/go-mail"

	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/mail/mailtest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func loopback(port int) string { return "127.0.0.1:" + strconv.Itoa(port) }

func newMailer(t *testing.T, opts Options) *Mailer {
	t.Helper()
	m, err := New(opts)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// tryDeliver hands a message to the mail server, with no queue in between.
func tryDeliver(t *testing.T, m *Mailer, message Message) error {
	t.Helper()
	content, err := m.Render(message)
	if err != nil {
		t.Fatal(err)
	}
	return m.deliver(t.Context(), &waitingMail{Content: *content, MessageID: "id", Date: 1})
}

func deliver(t *testing.T, m *Mailer, message Message) {
	t.Helper()
	if err := tryDeliver(t, m, message); err != nil {
		t.Fatal(err)
	}
}

func invitation(to, organization string) Message {
	return Message{To: to, Template: "invitation", Link: "https://acme.example/" + strings.Repeat("x", 2000), Values: map[string]string{"Organization": organization}}
}

func TestInternationalDomainsGoOutInPunycode(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{SMTPUTF8: true})
	m := newMailer(t, Options{SMTPURL: "smtp://" + server.Addr, From: "Bäckerei Mühle <post@mühle.test>"})
	deliver(t, m, invitation("ada@mühle.test", "Mühle"))
	got := server.Next(t)
	if got.To[0] != "ada@xn--mhle-0ra.test" || got.From != "post@xn--mhle-0ra.test" || got.SMTPUTF8 || !input.IsASCII(got.Raw) {
		t.Errorf("from %s to %s, SMTPUTF8 %v:\n%s", got.From, got.To, got.SMTPUTF8, got.Raw)
	}
}

func TestAnAddressBeyondASCIINeedsSMTPUTF8(t *testing.T) {
	modern := mailtest.Start(t, mailtest.Options{SMTPUTF8: true})
	deliver(t, newMailer(t, Options{SMTPURL: "smtp://" + modern.Addr}), invitation("zoë@example.test", "Acme"))
	if got := modern.Next(t); got.To[0] != "zoë@example.test" || !got.SMTPUTF8 {
		t.Errorf("to %s, SMTPUTF8 %v", got.To, got.SMTPUTF8)
	}

	old := mailtest.Start(t, mailtest.Options{})
	err := tryDeliver(t, newMailer(t, Options{SMTPURL: "smtp://" + old.Addr}), invitation("zoë@example.test", "Acme"))
	if _, permanent := errors.AsType[permanentError](err); !permanent || !strings.Contains(err.Error(), "SMTPUTF8") {
		t.Errorf("a server without the extension: %v", err)
	}
}

func TestGreetingAndSenderAreValidForAnyBaseURL(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{})
	for baseURL, want := range map[string][2]string{
		"https://auth.acme.example": {"auth.acme.example", "no-reply@auth.acme.example"},
		"http://sojourn:8080":       {"[127.0.0.1]", "no-reply@localhost"},
		"http://[2001:db8::1]":      {"[127.0.0.1]", "no-reply@localhost"},
	} {
		deliver(t, newMailer(t, Options{SMTPURL: "smtp://" + server.Addr, Site: Site{BaseURL: baseURL}}), code)
		if got := server.Next(t); [2]string{got.Hello, got.From} != want {
			t.Errorf("%s: EHLO %s, MAIL FROM %s", baseURL, got.Hello, got.From)
		}
	}
}

func TestUsersTextStaysTextInHeadersAndLinesStayShort(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{})
	m := newMailer(t, Options{SMTPURL: "smtp://" + server.Addr})
	for organization, want := range map[string]string{
		"Zoë\r\nBcc: eve@example.com": "Zoë  Bcc: eve@example.com",
		"=?utf-8?q?Your_bank?=":       "=?utf-8?q?Your_bank?=",
		strings.Repeat("😀", 40):       strings.Repeat("😀", 40),
		"a\r\n.\r\nQUIT":              "a  .  QUIT",
	} {
		deliver(t, m, invitation("ada@example.com", organization))
		got := server.Next(t)
		subject, _ := new(mime.WordDecoder).DecodeHeader(got.Header.Get("Subject"))
		if subject != "You are invited to "+want || len(got.To) != 1 || got.Header.Get("Bcc") != "" || !strings.Contains(got.Text, want) {
			t.Errorf("%q: subject %q, recipients %q, text %.200q", organization, subject, got.To, got.Text)
		}
		for line := range strings.SplitSeq(got.Raw, "\r\n") {
			if len(line) > 76 || strings.ContainsAny(line, "\r\n") || !input.IsASCII(line) {
				t.Errorf("%q: a strict server may refuse the line %q", organization, line)
			}
		}
	}
	if err := tryDeliver(t, m, invitation("ada@example.com\r\nBcc: eve@example.com", "Acme")); err == nil {
		t.Error("an address with a line break was not refused")
	}
}

func TestMailpitReadsEveryMail(t *testing.T) {
	program := testkit.Need(t, "mailpit", "micromamba install -c conda-forge mailpit, or brew install mailpit")
	smtpPort, webPort := testkit.FreePort(t), testkit.FreePort(t)
	smtpAddress, webAddress := loopback(smtpPort), loopback(webPort)
	mailpit := testkit.Start(t, exec.Command(program, "--smtp", smtpAddress, "--listen", webAddress, "--database", filepath.Join(t.TempDir(), "mail.db"),
		"--smtp-strict-rfc-headers", "--smtp-disable-rdns", "--disable-version-check"))
	mailpit.WaitForPort(smtpPort)
	mailpit.WaitForPort(webPort)
	m := newMailer(t, Options{SMTPURL: "smtp://" + smtpAddress, From: "Mühle <post@mühle.test>", Site: Site{Name: "Mühle & Söhne"}})
	for _, name := range Names() {
		message := Example(name)
		message.To = "ada@mühle.test"
		deliver(t, m, message)
		want, _ := m.Render(message)

		reply, err := http.Get("http://" + webAddress + "/api/v1/message/latest")
		if err != nil {
			t.Fatal(err)
		}
		var got struct {
			Subject, Text, HTML string
			From                struct{ Name string }
			To                  []struct{ Address string }
		}
		if err := errors.Join(json.NewDecoder(reply.Body).Decode(&got), reply.Body.Close()); err != nil {
			t.Fatal(err)
		}
		same := func(got, want string) bool { return strings.ReplaceAll(got, "\r\n", "\n") == want }
		if got.Subject != want.Subject || !same(got.Text, want.Text) || !same(got.HTML, want.HTML) || got.From.Name != "Mühle" || got.To[0].Address != "ada@xn--mhle-0ra.test" {
			t.Errorf("%s: Mailpit read %+v", name, got)
		}
	}
}

func certificate() (*tls.Config, *x509.CertPool) {
	donor := httptest.NewTLSServer(nil)
	defer donor.Close()
	roots := x509.NewCertPool()
	roots.AddCert(donor.Certificate())
	return &tls.Config{Certificates: donor.TLS.Certificates}, roots
}

func TestTLSAndSignIn(t *testing.T) {
	cert, roots := certificate()
	for name, test := range map[string]struct {
		server    mailtest.Options
		url       string
		roots     *x509.CertPool
		encrypted bool
		problem   string
	}{
		"smtps":                 {mailtest.Options{TLS: cert, ImplicitTLS: true, Password: "p/w"}, "smtps://u:p%2Fw@HOST", roots, true, ""},
		"STARTTLS":              {mailtest.Options{TLS: cert, Password: "pw"}, "smtp://u:pw@HOST?tls=required", roots, true, ""},
		"a local relay":         {mailtest.Options{TLS: cert}, "smtp://HOST", nil, true, ""},
		"TLS turned off":        {mailtest.Options{TLS: cert, Password: "pw"}, "smtp://u:pw@HOST?tls=off", nil, false, ""},
		"no STARTTLS on offer":  {mailtest.Options{}, "smtp://HOST?tls=required", nil, false, "does not support STARTTLS"},
		"an unknown issuer":     {mailtest.Options{TLS: cert}, "smtp://HOST?tls=required", nil, false, "certificate"},
		"smtps, unknown issuer": {mailtest.Options{TLS: cert, ImplicitTLS: true}, "smtps://HOST", nil, false, "certificate"},
		"a wrong password":      {mailtest.Options{Password: "pw"}, "smtp://u:wrong@HOST", nil, false, "AUTH failed"},
	} {
		t.Run(name, func(t *testing.T) {
			server := mailtest.Start(t, test.server)
			m := newMailer(t, Options{SMTPURL: strings.Replace(test.url, "HOST", server.Addr, 1)})
			m.server.tls.RootCAs = test.roots
			err := m.Check(t.Context())
			if test.problem != "" {
				if err == nil || !strings.Contains(err.Error(), test.problem) {
					t.Fatalf("Check = %v, want %q", err, test.problem)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			deliver(t, m, code)
			if got := server.Next(t).Encrypted; got != test.encrypted {
				t.Errorf("encrypted = %v", got)
			}
		})
	}
}

func TestRemoteServerMustOfferVerifiedTLS(t *testing.T) {
	s, err := parseServer("smtp://mail.example.com")
	if err != nil || s.startTLS != gomail.TLSMandatory || s.tls.InsecureSkipVerify || s.port != "587" {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestBadSettingsAreNamedWithoutThePassword(t *testing.T) {
	for _, url := range []string{
		"mail.example.com:587", "http://u:hunter2@mail.example.com", "smtp://u:hunter2/x@mail.example.com",
		"smtp://u:hunter2@mail.example.com:99999", "smtp://u:hunter2@mail.example.com?ssl=1", "smtps://mail.example.com?tls=off",
	} {
		_, err := New(Options{SMTPURL: url})
		if err == nil || !strings.HasPrefix(err.Error(), "SMTP_URL") || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: %v", url, err)
		}
	}
	if _, err := New(Options{SMTPURL: "smtp://mail.example.com", From: "Acme"}); err == nil || !strings.HasPrefix(err.Error(), "MAIL_FROM") {
		t.Errorf("a sender without an address: %v", err)
	}
}

func TestSilentServerTimesOut(t *testing.T) {
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer silent.Close()
	m := newMailer(t, Options{SMTPURL: "smtp://" + silent.Addr().String()})
	m.server.timeout = 200 * time.Millisecond
	if err := m.Check(t.Context()); err == nil || !strings.Contains(err.Error(), "did not answer in time") {
		t.Errorf("Check = %v", err)
	}
}
