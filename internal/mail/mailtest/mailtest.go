// Package mailtest runs a real SMTP server on loopback for tests.
package mailtest

import (
	"bytes"
	"crypto/tls"
	"io"
	"log"
	"mime"
	"mime/multipart"
	"net"
	"net/mail"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

// Options shapes a Server. The zero value accepts everything in plain text.
type Options struct {
	TLS         *tls.Config // offered by STARTTLS
	ImplicitTLS bool        // speak TLS from the first byte instead
	Password    string      // if set, a sender must sign in with it

	SMTPUTF8 bool // offer the extension for addresses beyond ASCII

	// OnRecipient may delay or refuse a message.
	OnRecipient func(to string) error
}

// Server collects the messages it is sent.
type Server struct {
	Addr  string
	Inbox chan Received
	opts  Options
}

// Received is a message as its reader would see it.
type Received struct {
	To         []string
	Header     mail.Header
	Text, HTML string
	Encrypted  bool

	// These show the message as it was sent.
	Hello, From string
	SMTPUTF8    bool
	Raw         string
}

// Start runs a server until the test ends.
func Start(t testing.TB, opts Options) *Server {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s := &Server{Addr: listener.Addr().String(), Inbox: make(chan Received, 2048), opts: opts}
	server := smtp.NewServer(smtp.BackendFunc(func(conn *smtp.Conn) (smtp.Session, error) {
		return &session{server: s, conn: conn}, nil
	}))
	server.AllowInsecureAuth, server.ErrorLog = true, log.New(io.Discard, "", 0)
	server.EnableSMTPUTF8 = opts.SMTPUTF8
	if opts.ImplicitTLS {
		listener = tls.NewListener(listener, opts.TLS)
	} else {
		server.TLSConfig = opts.TLS
	}
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { server.Close() })
	return s
}

// Next waits for the next message.
func (s *Server) Next(t testing.TB) Received {
	t.Helper()
	select {
	case message := <-s.Inbox:
		return message
	case <-time.After(time.Minute):
		t.Fatal("no mail arrived")
		return Received{}
	}
}

type session struct {
	server   *Server
	conn     *smtp.Conn
	signedIn bool
	from     string
	smtpUTF8 bool
	to       []string
}

func (s *session) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s *session) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, _, password string) error {
		if s.signedIn = password == s.server.opts.Password; !s.signedIn {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (s *session) Mail(from string, opts *smtp.MailOptions) error {
	s.from, s.smtpUTF8 = from, opts.UTF8
	if s.server.opts.Password != "" && !s.signedIn {
		return smtp.ErrAuthRequired
	}
	return nil
}

func (s *session) Rcpt(to string, _ *smtp.RcptOptions) error {
	s.to = append(s.to, to)
	if s.server.opts.OnRecipient != nil {
		return s.server.opts.OnRecipient(to)
	}
	return nil
}

func (s *session) Data(r io.Reader) error {
	raw, err := io.ReadAll(r)
	if err != nil {
		return err
	}
	message, err := mail.ReadMessage(bytes.NewReader(raw))
	if err != nil {
		return err
	}
	_, params, err := mime.ParseMediaType(message.Header.Get("Content-Type"))
	if err != nil {
		return err
	}
	received := Received{To: s.to, Header: message.Header, Hello: s.conn.Hostname(), From: s.from, SMTPUTF8: s.smtpUTF8, Raw: string(raw)}
	_, received.Encrypted = s.conn.TLSConnectionState()
	parts := multipart.NewReader(message.Body, params["boundary"])
	for _, body := range []*string{&received.Text, &received.HTML} {
		part, err := parts.NextPart()
		if err != nil {
			return err
		}
		text, err := io.ReadAll(part)
		if err != nil {
			return err
		}
		*body = strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	s.server.Inbox <- received
	return nil
}

func (s *session) Reset()        { s.to = nil }
func (s *session) Logout() error { return nil }
