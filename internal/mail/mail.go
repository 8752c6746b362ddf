// Package mail makes the server's mail from templates and delivers it.
//
// A message is stored in the transaction that creates its link or code, and sent
// in the background. So it survives a restart, a slow mail server holds up no
// request, and a reply's timing tells nobody whether a message went out.
//
// To add a mail, write templates/NAME.txt and call Queue with Template: "NAME".
package mail

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	netmail "net/mail"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/value"
)

// ErrNotConfigured is what Ready reports in production without a mail server.
var ErrNotConfigured = fault.Invalid.New("MAIL_NOT_CONFIGURED",
	"this server cannot send mail: set SMTP_URL and MAIL_FROM, as in production mail is never written to the log")

// Message is one mail to one person.
type Message struct {
	To       string
	Template string // the name of a file in the folder templates, without .txt
	Link     string
	Code     string
	Values   map[string]string // what else the template uses; plain text, which may come from a user

	// GoodFor is how long the link or code works, and so how long delivery is tried. The default is three days.
	GoodFor value.Duration

	// Replaces names what the message is about, if it voids the link or code of earlier
	// messages with the same name. Those are dropped if they are waiting for a retry.
	Replaces string

	// Discard does all the work but the delivery. Set it for an address that must
	// get no mail, so that neither the reply nor its timing gives that away.
	Discard bool
}

func (m Message) lifetime() value.Duration { return cmp.Or(m.GoodFor, 3*value.Day) }

// Options says what mail looks like and where it goes.
type Options struct {
	SMTPURL    string // empty writes each message to the log, except in production
	From       string // default: no-reply at the host of Site.BaseURL
	Production bool
	Site       Site
	Templates  *Templates // default: the built-in ones
	Logger     *slog.Logger
}

// Mailer queues messages and delivers them.
type Mailer struct {
	opts   Options
	log    *slog.Logger
	server *server // nil without SMTP_URL
	from   *netmail.Address
	queue  *queue // nil before Connect, and without SMTP_URL
}

// New checks the settings without contacting the mail server or the database.
func New(opts Options) (*Mailer, error) {
	m := &Mailer{opts: opts, log: cmp.Or(opts.Logger, slog.Default())}
	if opts.SMTPURL == "" {
		return m, nil
	}
	var err error
	if m.server, err = parseServer(opts.SMTPURL); err != nil {
		return nil, fmt.Errorf("SMTP_URL %w", err)
	}
	m.server.clientName = publicHost(opts.Site.BaseURL)
	if m.from, err = parseSender(opts.From, opts.Site); err != nil {
		return nil, err
	}
	return m, nil
}

// Connect gives the Mailer its queue. It must come before Queue. A command stops
// here, and leaves what it has queued for a running server to deliver.
func (m *Mailer) Connect(database *db.DB, secrets secret.Keyring) {
	if m.server != nil {
		m.queue = &queue{db: database, secrets: secrets, log: m.log, deliver: m.deliver, wake: make(chan struct{}, 1), close: func() {}}
	}
}

// Start begins to deliver, also what an earlier run or another node has left.
func (m *Mailer) Start() {
	if m.queue != nil {
		m.queue.start()
	}
}

// Close delivers what is due, for up to ten seconds. The rest stays in the database.
func (m *Mailer) Close() {
	if m.queue != nil {
		m.queue.close()
	}
}

// Ready reports ErrNotConfigured if messages have nowhere to go. Ask before
// looking an address up, so that known and unknown ones get the same answer.
func (m *Mailer) Ready() error {
	if m.server == nil && m.opts.Production {
		return ErrNotConfigured
	}
	return nil
}

// CanSend reports whether messages have somewhere to go. It is false for a nil Mailer.
func (m *Mailer) CanSend() bool { return m != nil && m.Ready() == nil }

// Queue sends a message if tx commits, and only then. One that cannot be
// delivered is reported in the log, without its code or link.
func (m *Mailer) Queue(tx *db.Tx, message Message) error {
	content, err := m.Render(message)
	if err != nil {
		return err
	}
	if m.server != nil {
		return m.queue.add(tx, message, content)
	}
	if !message.Discard {
		tx.AfterCommit(func() { m.writeToLog(message, content) })
	}
	return nil
}

// Render makes a message, and falls back on the built-in template. The check at start cannot
// try every branch of an operator's template, and a mistake there must not lock users out.
func (m *Mailer) Render(message Message) (*Content, error) {
	if m.opts.Templates != nil {
		content, err := m.opts.Templates.Render(m.opts.Site, message)
		if err == nil {
			return content, nil
		}
		m.log.Error("a mail template failed, so the built-in one was used", "error", err)
	}
	return builtIn().Render(m.opts.Site, message)
}

// writeToLog puts the link or the code last, where scripts look for it.
func (m *Mailer) writeToLog(message Message, content *Content) {
	attrs := []any{"to", content.To, "subject", content.Subject}
	if m.opts.Production {
		m.log.Error("mail was not sent", "to", content.To, "template", message.Template, "error", "SMTP_URL is not set")
		return
	}
	if message.Link != "" {
		attrs = append(attrs, "link", message.Link)
	}
	if message.Code != "" {
		attrs = append(attrs, "code", message.Code)
	}
	m.log.Info("mail", attrs...)
}

// Check connects to the mail server and signs in, but sends nothing.
// Without a server it is Ready.
func (m *Mailer) Check(ctx context.Context) error {
	if m.server == nil {
		return m.Ready()
	}
	return m.server.send(ctx, nil)
}

func (m *Mailer) deliver(ctx context.Context, waiting *waitingMail) error {
	composed, err := compose(m.from, waiting)
	if err != nil {
		return permanentError{err}
	}
	return m.server.send(ctx, composed)
}
