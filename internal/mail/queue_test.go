package mail

import (
	"bytes"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/mail/mailtest"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/value"
)

func TestMain(m *testing.M) { testkit.Main(m) }

var code = Message{To: "ada@example.com", Template: "sign-in-code", Code: "204817", GoodFor: 5 * value.Minute}

// cluster is a database with a clock that the test moves, and a mail server that can be taken down.
type cluster struct {
	t      *testing.T
	db     *db.DB
	millis atomic.Int64
	server *mailtest.Server
	reply  atomic.Int32 // the mail server's refusal of each recipient, or 0
	tries  atomic.Int32
	log    bytes.Buffer // safe to read once every node is closed
	logger *slog.Logger
}

func eachCluster(t *testing.T, test func(*testing.T, *cluster)) {
	testkit.Databases(t, func(t *testing.T, url string) {
		c := &cluster{t: t}
		c.logger = slog.New(slog.NewTextHandler(&c.log, nil))
		c.millis.Store(time.Now().UnixMilli())
		var err error
		c.db, err = db.Open(t.Context(), db.Options{URL: url, Log: slog.Default(), Now: func() time.Time { return time.UnixMilli(c.millis.Load()) }})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { c.db.Close() })
		c.server = mailtest.Start(t, mailtest.Options{OnRecipient: func(string) error {
			c.tries.Add(1)
			if reply := c.reply.Load(); reply != 0 {
				return &smtp.SMTPError{Code: int(reply), Message: "not now"}
			}
			return nil
		}})
		test(t, c)
	})
}

func (c *cluster) advance(d time.Duration) { c.millis.Add(d.Milliseconds()) }

func (c *cluster) start(opts Options, current, previous string) *Mailer {
	opts.Logger, opts.Site.Name = c.logger, "Acme"
	m := newMailer(c.t, opts)
	m.Connect(c.db, secret.NewKeyring(current, previous))
	m.Start()
	c.t.Cleanup(m.Close)
	return m
}

func (c *cluster) node() *Mailer {
	return c.start(Options{SMTPURL: "smtp://" + c.server.Addr}, "secret", "")
}

func (c *cluster) queue(m *Mailer, messages ...Message) {
	c.t.Helper()
	for _, message := range messages {
		if err := c.db.Write(c.t.Context(), func(tx *db.Tx) error { return m.Queue(tx, message) }); err != nil {
			c.t.Fatal(err)
		}
	}
}

// run queues messages on a new node, which tries whatever is due and stops.
func (c *cluster) run(messages ...Message) {
	m := c.node()
	c.queue(m, messages...)
	m.Close()
}

func (c *cluster) expect(delivered, waiting int) {
	c.t.Helper()
	rows, err := db.Count(c.t.Context(), c.db, `SELECT count(*) FROM auth_mail_queue`)
	if len(c.server.Inbox) != delivered || int(rows) != waiting || err != nil {
		c.t.Fatalf("%d delivered and %d waiting, want %d and %d; %v\n%s", len(c.server.Inbox), rows, delivered, waiting, err, &c.log)
	}
}

func TestMailSurvivesAnOutageAndARestartEncrypted(t *testing.T) {
	eachCluster(t, func(t *testing.T, c *cluster) {
		down := c.start(Options{SMTPURL: "smtp://" + loopback(testkit.FreePort(t))}, "secret", "")
		c.queue(down, code)
		down.Close()
		c.expect(0, 1)
		stored, err := db.Column[string](t.Context(), c.db, `SELECT sealed FROM auth_mail_queue`)
		if err != nil || strings.Contains(stored[0]+c.log.String(), code.Code) || strings.Contains(stored[0], "ada@") {
			t.Errorf("stored %q, logged %s, %v", stored, &c.log, err)
		}

		c.reply.Store(451)
		for range 4 {
			c.advance(time.Minute)
			c.run()
		}
		c.expect(0, 1)
		c.reply.Store(0)
		c.advance(15 * time.Second)
		c.run()
		c.expect(1, 0)
		if got := c.server.Next(t); !strings.Contains(got.Text, code.Code) {
			t.Errorf("got %q", got.Text)
		}
	})
}

func TestMailWaitsForTheSMTPPasswordToBeCorrected(t *testing.T) {
	eachCluster(t, func(t *testing.T, c *cluster) {
		c.server = mailtest.Start(t, mailtest.Options{Password: "right"})
		for i, credentials := range []string{"", "u:wrong@", "u:right@"} {
			m := c.start(Options{SMTPURL: "smtp://" + credentials + c.server.Addr}, "secret", "")
			if i == 0 {
				c.queue(m, code)
			}
			m.Close()
			c.advance(time.Minute)
		}
		c.expect(1, 0)
	})
}

func TestMailIsGivenUpWhenRefusedOrExpired(t *testing.T) {
	eachCluster(t, func(t *testing.T, c *cluster) {
		c.reply.Store(550)
		c.run(code)
		c.expect(0, 0)

		c.reply.Store(451)
		c.run(code)
		c.reply.Store(0)
		c.advance(code.GoodFor.Std())
		c.run()
		c.expect(0, 0)
		if log := c.log.String(); c.tries.Load() != 2 || !strings.Contains(log, "550") || !strings.Contains(log, "expired") {
			t.Errorf("%d tries; log: %s", c.tries.Load(), log)
		}
	})
}

func TestANewCodeReplacesOneThatIsWaiting(t *testing.T) {
	eachCluster(t, func(t *testing.T, c *cluster) {
		first, second := code, code
		first.Replaces, second.Replaces, second.Code = "ada's code", "ada's code", "999999"
		c.reply.Store(451)
		c.run(first)
		c.reply.Store(0)
		c.run(second)
		c.expect(1, 0)
		if got := c.server.Next(t); !strings.Contains(got.Text, second.Code) {
			t.Errorf("got %q", got.Text)
		}
	})
}

func TestManyNodesDeliverEachMailOnce(t *testing.T) {
	eachCluster(t, func(t *testing.T, c *cluster) {
		nodes := []*Mailer{c.node(), c.node(), c.node()}
		const count = 60
		for i := range count {
			message := code
			message.To = fmt.Sprintf("user%d@example.com", i)
			c.queue(nodes[i%len(nodes)], message)
		}
		for _, m := range nodes {
			m.Close()
		}
		c.expect(count, 0)
		recipients := map[string]bool{}
		for range count {
			recipients[c.server.Next(t).To[0]] = true
		}
		if len(recipients) != count {
			t.Errorf("%d recipients", len(recipients))
		}
	})
}

func TestMailThatADeadNodeHeldGoesOutAfterItsLease(t *testing.T) {
	eachCluster(t, func(t *testing.T, c *cluster) {
		dead := c.node()
		dead.Close()
		c.queue(dead, code)
		if row, err := dead.queue.take(t.Context()); row == nil {
			t.Fatal("nothing to take:", err)
		}
		c.run()
		c.expect(0, 1)
		c.advance(lease.Std())
		c.run()
		c.expect(1, 0)
	})
}

func TestMailOfAnotherSecretIsKeptForANodeThatHasIt(t *testing.T) {
	eachCluster(t, func(t *testing.T, c *cluster) {
		opts, stopped := Options{SMTPURL: "smtp://" + c.server.Addr}, c.node()
		stopped.Close()
		c.queue(stopped, code)
		c.start(opts, "new", "").Close()
		c.expect(0, 1)
		c.start(opts, "new", "secret").Close()
		c.expect(1, 0)

		c.queue(stopped, code)
		c.advance(2 * time.Hour)
		if err := Sweep(t.Context(), c.db); err != nil {
			t.Fatal(err)
		}
		c.expect(1, 0)
	})
}

func TestNothingGoesOutForADiscardedMessageOrARollback(t *testing.T) {
	eachCluster(t, func(t *testing.T, c *cluster) {
		discarded := code
		discarded.Discard = true
		for _, m := range []*Mailer{c.node(), c.start(Options{}, "secret", "")} {
			rollback := errors.New("roll back")
			if err := c.db.Write(t.Context(), func(tx *db.Tx) error { return errors.Join(m.Queue(tx, code), rollback) }); !errors.Is(err, rollback) {
				t.Fatal(err)
			}
			m.Close()
			c.queue(m, discarded)
		}
		c.expect(0, 1) // It took the same write as a real one.
		c.run()
		c.expect(0, 0)
		if c.tries.Load() != 0 || c.log.Len() != 0 {
			t.Errorf("%d tries; log: %s", c.tries.Load(), &c.log)
		}
	})
}

func TestAStalledServerHoldsUpNoRequestAndCloseDrains(t *testing.T) {
	eachCluster(t, func(t *testing.T, c *cluster) {
		release := make(chan struct{})
		c.server = mailtest.Start(t, mailtest.Options{OnRecipient: func(string) error { <-release; return nil }})
		m := c.node()
		for range 20 {
			c.queue(m, code)
		}
		close(release)
		m.Close()
		c.expect(20, 0)
	})
}

func TestWithoutServerMailIsOneLogLineExceptInProduction(t *testing.T) {
	eachCluster(t, func(t *testing.T, c *cluster) {
		m := c.start(Options{}, "secret", "")
		c.queue(m, code)
		if line := c.log.String(); m.Ready() != nil || !strings.HasSuffix(line, `to=ada@example.com subject="Your Acme sign-in code" code=204817`+"\n") {
			t.Errorf("log: %q", line)
		}

		c.log.Reset()
		m = c.start(Options{Production: true}, "secret", "")
		c.queue(m, code)
		if !errors.Is(m.Check(t.Context()), ErrNotConfigured) || strings.Contains(c.log.String(), code.Code) {
			t.Errorf("in production: Check = %v, log: %q", m.Check(t.Context()), &c.log)
		}
		c.expect(0, 0)
	})
}
