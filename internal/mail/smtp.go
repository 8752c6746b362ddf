package mail

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/textproto"
	"net/url"
	"strconv"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"
)

// server is the mail server that SMTP_URL names.
type server struct {
	host, port  string
	user        *url.Userinfo
	implicitTLS bool
	startTLS    gomail.TLSPolicy
	tls         *tls.Config
	timeout     time.Duration // of one whole conversation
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
		timeout: 30 * time.Second,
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

// send holds one conversation with the server, which may carry no message.
func (s *server) send(ctx context.Context, messages ...*gomail.Msg) error {
	ctx, cancel := context.WithTimeout(ctx, s.timeout)
	defer cancel()

	// The library heeds a context only while it dials, and leaves the connection
	// open when a greeting or a sign-in fails. Closing with ctx mends both.
	dial := func(context.Context, string, string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(ctx, "tcp", s.address())
		if err != nil {
			return nil, err
		}
		context.AfterFunc(ctx, func() { conn.Close() })
		if s.implicitTLS {
			return tls.Client(conn, s.tls), nil
		}
		return conn, nil
	}
	client, err := gomail.NewClient(s.host, gomail.WithDialContextFunc(dial), gomail.WithTimeout(2*s.timeout),
		gomail.WithTLSPolicy(s.startTLS), gomail.WithTLSConfig(s.tls), gomail.WithoutNoop(), s.credentials)
	if err == nil {
		err = client.DialAndSendWithContext(ctx, messages...)
	}
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return fmt.Errorf("the mail server %s did not answer in time (one that starts with TLS, as on port 465, needs smtps://): %w",
			s.address(), ctx.Err())
	default:
		return fmt.Errorf("the mail server %s: %w", s.address(), err)
	}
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

// isPermanent reports whether the server refused for good, with a 5xx reply.
func isPermanent(err error) bool {
	if refusal, ok := errors.AsType[*gomail.SendError](err); ok {
		return refusal.ErrorCode() >= 500
	}
	reply, ok := errors.AsType[*textproto.Error](err)
	return ok && reply.Code >= 500
}
