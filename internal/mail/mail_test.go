package mail

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"log/slog"
	"mime"
	"net"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/emersion/go-smtp"
	gomail "github.com/wneessen/go-mail"

	"github.com/sojourn/sojourn/internal/mail/mailtest"
)

var code = Message{To: "ada@example.com", Subject: "Your code", Text: "Enter this code.", Code: "204817", Note: "It works once."}

// start returns a mailer and its log, which is safe to read after Close.
func start(t *testing.T, opts Options) (*Mailer, *bytes.Buffer) {
	t.Helper()
	log := new(bytes.Buffer)
	opts.Logger = slog.New(slog.NewTextHandler(log, nil))
	m, err := New(opts)
	if err != nil {
		t.Fatal(err)
	}
	m.retries = []time.Duration{0, 0}
	t.Cleanup(m.Close)
	return m, log
}

func certificate() (*tls.Config, *x509.CertPool) {
	donor := httptest.NewTLSServer(nil)
	defer donor.Close()
	roots := x509.NewCertPool()
	roots.AddCert(donor.Certificate())
	return &tls.Config{Certificates: donor.TLS.Certificates}, roots
}

func TestMessageArrivesAsTextAndHTML(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{})
	m, _ := start(t, Options{SMTPURL: "smtp://" + server.Addr, BaseURL: "https://auth.acme.example"})
	m.Send(code)
	got := server.Next(t)
	if want := "Enter this code.\n\n204817\n\nIt works once.\n"; got.Text != want {
		t.Errorf("text = %q, want %q", got.Text, want)
	}
	if !strings.Contains(got.HTML, ">204817<") {
		t.Errorf("the HTML lacks the code:\n%s", got.HTML)
	}
	if from := got.Header.Get("From"); from != "<no-reply@auth.acme.example>" {
		t.Errorf("From = %q", from)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{})
	m, log := start(t, Options{SMTPURL: "smtp://" + server.Addr})
	m.Send(Message{To: "ada@example.com\r\nBcc: eve@example.com", Subject: "Two recipients"})
	m.Send(Message{To: "ada@example.com", Subject: "Zoë\r\nBcc: eve@example.com", Text: "<b>Acme</b>\r\n.\r\nQUIT"})
	m.Close()

	got := server.Next(t)
	subject, _ := new(mime.WordDecoder).DecodeHeader(got.Header.Get("Subject"))
	if len(got.To) != 1 || got.Header.Get("Bcc") != "" || subject != "Zoë  Bcc: eve@example.com" {
		t.Errorf("recipients %q, header %q", got.To, got.Header)
	}
	if strings.Contains(got.HTML, "<b>") || !strings.Contains(got.Text, "<b>Acme</b>\n.\nQUIT") {
		t.Errorf("text %q, HTML %q", got.Text, got.HTML)
	}
	if len(server.Inbox) != 0 || !strings.Contains(log.String(), "is not one plain address") {
		t.Errorf("the address with a line break was not refused: %s", log)
	}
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
			m, _ := start(t, Options{SMTPURL: strings.Replace(test.url, "HOST", server.Addr, 1)})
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
			m.Send(code)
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

func TestStalledServerBlocksNoSenderAndCloseDrains(t *testing.T) {
	release := make(chan struct{})
	server := mailtest.Start(t, mailtest.Options{OnRecipient: func(string) error { <-release; return nil }})
	m, log := start(t, Options{SMTPURL: "smtp://" + server.Addr})
	for range 20 {
		m.Send(code)
	}
	close(release)
	m.Close()
	if len(server.Inbox) != 20 {
		t.Errorf("%d of 20 messages arrived: %s", len(server.Inbox), log)
	}
}

func TestFullQueueDropsAndSaysSo(t *testing.T) {
	stalled := mailtest.Start(t, mailtest.Options{OnRecipient: func(string) error { <-t.Context().Done(); return nil }})
	m, log := start(t, Options{SMTPURL: "smtp://" + stalled.Addr})
	for range queueSize + senders + 1 {
		m.Send(code)
	}
	m.abort()
	m.Close()
	if text := log.String(); !strings.Contains(text, "too many messages") || strings.Contains(text, code.Code) {
		t.Errorf("log: %.300s", text)
	}
}

func TestSilentServerTimesOut(t *testing.T) {
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer silent.Close()
	m, _ := start(t, Options{SMTPURL: "smtp://" + silent.Addr().String()})
	m.server.timeout = 200 * time.Millisecond
	if err := m.Check(t.Context()); err == nil || !strings.Contains(err.Error(), "did not answer in time") {
		t.Errorf("Check = %v", err)
	}
}

func TestOnlyTemporaryRefusalsAreRetried(t *testing.T) {
	for reply, want := range map[int]int32{451: 3, 550: 1} {
		var tries atomic.Int32
		server := mailtest.Start(t, mailtest.Options{OnRecipient: func(string) error {
			tries.Add(1)
			return &smtp.SMTPError{Code: reply, Message: "not now"}
		}})
		m, log := start(t, Options{SMTPURL: "smtp://" + server.Addr})
		m.Send(code)
		m.Close()
		if tries.Load() != want || !strings.Contains(log.String(), "not now") {
			t.Errorf("reply %d: %d tries, want %d; log: %s", reply, tries.Load(), want, log)
		}
	}
}

func TestWithoutServerMailIsOneLogLineExceptInProduction(t *testing.T) {
	m, log := start(t, Options{})
	m.Send(code)
	if line := log.String(); m.Ready() != nil || !strings.HasSuffix(line, `to=ada@example.com subject="Your code" code=204817`+"\n") {
		t.Errorf("log: %q", line)
	}

	m, log = start(t, Options{Production: true})
	m.Send(code)
	if !errors.Is(m.Check(t.Context()), ErrNotConfigured) || strings.Contains(log.String(), code.Code) {
		t.Errorf("in production: Check = %v, log: %q", m.Check(t.Context()), log)
	}
}
