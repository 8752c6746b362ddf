// Package mail sends the server's messages in the background, so that a slow
// mail server holds up no request and a reply's timing tells nobody whether a
// message went out.
package mail

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	netmail "net/mail"
	"net/url"
	"sync"
	"time"

	"github.com/sojourn/sojourn/internal/fault"
)

const (
	queueSize    = 1024
	senders      = 4
	drainTimeout = 10 * time.Second
)

// ErrNotConfigured is what Ready reports in production without a mail server.
var ErrNotConfigured = fault.Invalid.New("MAIL_NOT_CONFIGURED",
	"this server cannot send mail: set SMTP_URL and MAIL_FROM, as in production mail is never written to the log")

// Options says where mail goes.
type Options struct {
	SMTPURL    string // empty writes each message to the log, except in production
	From       string // default: no-reply at the host of BaseURL
	BaseURL    string
	Production bool
	Logger     *slog.Logger
}

// Mailer queues messages and delivers them.
type Mailer struct {
	server     *server // nil without SMTP_URL
	from       *netmail.Address
	production bool
	log        *slog.Logger
	retries    []time.Duration // the waits between tries

	mu      sync.RWMutex // keeps Send off a closed queue
	closed  bool
	queue   chan Message
	running sync.WaitGroup
	abort   context.CancelFunc
}

// New checks the settings without contacting the server. Close the result.
func New(opts Options) (*Mailer, error) {
	m := &Mailer{
		production: opts.Production,
		log:        cmp.Or(opts.Logger, slog.Default()),
		retries:    []time.Duration{2 * time.Second, 15 * time.Second},
	}
	if opts.SMTPURL == "" {
		return m, nil
	}
	var err error
	if m.server, err = parseServer(opts.SMTPURL); err != nil {
		return nil, fmt.Errorf("SMTP_URL %w", err)
	}
	if m.from, err = sender(opts.From, opts.BaseURL); err != nil {
		return nil, err
	}

	ctx, abort := context.WithCancel(context.Background())
	m.queue, m.abort = make(chan Message, queueSize), abort
	for range senders {
		m.running.Go(func() {
			for message := range m.queue {
				if err := m.deliver(ctx, message); err != nil {
					m.lost(message, err.Error())
				}
			}
		})
	}
	return m, nil
}

func sender(from, baseURL string) (*netmail.Address, error) {
	if from == "" {
		from = "no-reply@localhost"
		if base, err := url.Parse(baseURL); err == nil && base.Host != "" && !isLoopback(base.Hostname()) {
			from = "no-reply@" + base.Hostname()
		}
	}
	address, err := netmail.ParseAddress(from)
	if err != nil {
		return nil, fmt.Errorf(`MAIL_FROM %q is not an address such as "Acme <no-reply@acme.example>"`, from)
	}
	return address, nil
}

// Ready reports ErrNotConfigured if messages have nowhere to go. Ask before
// looking an address up, so that known and unknown ones get the same answer.
func (m *Mailer) Ready() error {
	if m.server == nil && m.production {
		return ErrNotConfigured
	}
	return nil
}

// Send queues a message and returns at once. One that cannot be delivered is
// reported in the log, without its code or link.
func (m *Mailer) Send(message Message) {
	if err := m.Ready(); err != nil {
		m.lost(message, "SMTP_URL is not set")
		return
	}
	if m.server == nil {
		m.log.Info("mail", message.logAttrs()...)
		return
	}

	m.mu.RLock()
	defer m.mu.RUnlock()
	if m.closed {
		m.lost(message, "the server is stopping")
		return
	}
	select {
	case m.queue <- message:
	default:
		m.lost(message, "too many messages are waiting for the mail server")
	}
}

// Check connects to the mail server and signs in, but sends nothing.
// Without a server it is Ready.
func (m *Mailer) Check(ctx context.Context) error {
	if m.server == nil {
		return m.Ready()
	}
	return m.server.send(ctx)
}

// Close delivers what is queued, and gives up on it after ten seconds.
func (m *Mailer) Close() {
	if m.server == nil {
		return
	}
	m.mu.Lock()
	if !m.closed {
		m.closed = true
		close(m.queue)
	}
	m.mu.Unlock()

	defer time.AfterFunc(drainTimeout, m.abort).Stop()
	m.running.Wait()
	m.abort()
}

func (m *Mailer) deliver(ctx context.Context, message Message) error {
	composed, err := message.compose(m.from)
	if err != nil {
		return err
	}
	for try := 0; ; try++ {
		err := m.server.send(ctx, composed)
		if err == nil || composed.IsDelivered() {
			return nil
		}
		if try == len(m.retries) || isPermanent(err) {
			return err
		}
		select {
		case <-time.After(m.retries[try]):
		case <-ctx.Done():
			return err
		}
	}
}

func (m *Mailer) lost(message Message, why string) {
	m.log.Error("mail was not sent", "to", message.To, "subject", message.Subject, "error", why)
}
