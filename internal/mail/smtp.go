package mail

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"

	"github.com/sojourn/sojourn/internal/value"
)

// conversationTimeout bounds one whole conversation with the mail server.
const conversationTimeout = 30 * time.Second

// server is the mail server that SMTP_URL names.
type server struct {
	host, port  string
	user        *url.Userinfo
	implicitTLS bool
	startTLS    gomail.TLSPolicy
	tls         *tls.Config
	timeout     time.Duration
	clientName  string // what EHLO calls this server; empty uses its IP address
}

// parseServer never quotes the URL in an error, as it may hold a password.
func parseServer(raw string) (*server, error) {
	u, err := url.Parse(raw)
	if err != nil || u.Hostname() == "" || (u.Scheme != "smtp" && u.Scheme != "smtps") || len(u.Path) > 1 || u.Fragment != "" {
		return nil, errors.New("must look like smtp://user:password@host:587 or smtps://user:password@host:465, " +
			"with any of / ? # % in the password percent-encoded")
	}
	s := &server{
		host:    u.Hostname(),
		port:    cmp.Or(u.Port(), "587"),
		user:    u.User,
		tls:     &tls.Config{ServerName: u.Hostname()},
		timeout: conversationTimeout,
	}
	if port, err := strconv.ParseUint(s.port, 10, 16); err != nil || port == 0 {
		return nil, errors.New("has a port outside 1 to 65535")
	}

	switch option := strings.ToLower(u.RawQuery); {
	case option != "" && option != "tls=off" && option != "tls=required":
		return nil, errors.New("has an unknown option: it takes ?tls=off or ?tls=required")
	case u.Scheme == "smtps" && option == "tls=off":
		return nil, errors.New("asks for both smtps:// and tls=off")
	case u.Scheme == "smtps":
		s.port, s.implicitTLS, s.startTLS = cmp.Or(u.Port(), "465"), true, gomail.NoTLS
	case option == "tls=off":
		s.startTLS = gomail.NoTLS
	case option == "" && isLoopback(s.host):
		// A local relay rarely has a certificate for its loopback name, and plain text would do here.
		s.startTLS, s.tls.InsecureSkipVerify = gomail.TLSOpportunistic, true
	default:
		s.startTLS = gomail.TLSMandatory
	}
	return s, nil
}

func isLoopback(host string) bool {
	ip, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && ip.IsLoopback()
}

// send holds one conversation with the server. With a nil message it only connects and signs in.
func (s *server) send(ctx context.Context, message *outgoing) error {
	ctx, cancel := context.WithTimeout(ctx, s.timeout)
	defer cancel()
	err := s.converse(ctx, message)
	switch {
	case err == nil, message != nil && message.IsDelivered(): // A failure after the server took the message does not matter.
		return nil
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return fmt.Errorf("the mail server %s did not answer in time (one that starts with TLS, as on port 465, needs smtps://): %w",
			s.address(), ctx.Err())
	default:
		return fmt.Errorf("the mail server %s: %w", s.address(), err)
	}
}

func (s *server) converse(ctx context.Context, message *outgoing) error {
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", s.address())
	if err != nil {
		return err
	}
	// The library heeds a context only while it dials, and leaves the connection
	// open when a greeting or a sign-in fails. Closing it when ctx ends solves both.
	context.AfterFunc(ctx, func() { conn.Close() })
	dial := func(context.Context, string, string) (net.Conn, error) {
		if s.implicitTLS {
			return tls.Client(conn, s.tls), nil
		}
		return conn, nil
	}
	client, err := gomail.NewClient(s.host, gomail.WithDialContextFunc(dial), gomail.WithTimeout(2*s.timeout),
		gomail.WithHELO(cmp.Or(s.clientName, addressLiteral(conn.LocalAddr()))),
		gomail.WithTLSPolicy(s.startTLS), gomail.WithTLSConfig(s.tls), gomail.WithoutNoop(), gomail.WithoutRset(), s.credentials)
	if err != nil {
		return err
	}
	session, err := client.DialToSMTPClientWithContext(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = client.CloseWithSMTPClient(session) }()
	if message == nil {
		return nil
	}

	if offered, _ := session.Extension("SMTPUTF8"); message.needsUTF8 && !offered {
		return permanentError{errors.New("it does not offer SMTPUTF8, which an address needs if it has letters beyond ASCII before the @")}
	}
	// A message that asks for SMTPUTF8 without need bounces at any later server that lacks it.
	session.SkipSMTPUTF8(!message.needsUTF8)
	err = client.SendWithSMTPClient(session, message.Msg)
	if refusesMessage(err) {
		return permanentError{err}
	}
	return err
}

// addressLiteral names a host by its IP address, as RFC 5321 asks of one that has no
// full domain name. Strict servers refuse a bare host name, such as a container's.
func addressLiteral(addr net.Addr) string {
	ip := value.ParseAddress(addr.String())
	if ip.Is6() {
		return "[IPv6:" + ip.String() + "]"
	}
	return "[" + ip.String() + "]"
}

// credentials is a gomail.Option. It allows the mechanisms that send the password
// as it is, since startTLS has already decided whether the connection may be plain.
func (s *server) credentials(client *gomail.Client) error {
	if s.user == nil {
		return nil
	}
	password, _ := s.user.Password()
	client.SetUsername(s.user.Username())
	client.SetPassword(password)
	return gomail.WithOpportunisticSMTPAuth(gomail.SMTPAuthPlainNoEnc, gomail.SMTPAuthLoginNoEnc)(client)
}

func (s *server) address() string { return net.JoinHostPort(s.host, s.port) }

// permanentError is a failure that another try would not change.
type permanentError struct{ error }

// refusesMessage reports whether the server gave a 5xx reply to this recipient or this
// content. A refused greeting, sign-in or sender is the operator's to correct, and the mail waits for that.
func refusesMessage(err error) bool {
	const authenticationRequired = 530
	refusal, ok := errors.AsType[*gomail.SendError](err)
	return ok && refusal.Reason != gomail.ErrSMTPMailFrom && refusal.ErrorCode() >= 500 && refusal.ErrorCode() != authenticationRequired
}
