package mail

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	senders      = 4
	pollEvery    = time.Second
	drainTimeout = 10 * time.Second

	// lease is how long other nodes leave a mail alone once one has taken it. If
	// that node dies, the mail is due again afterwards.
	lease = value.Duration(conversationTimeout) + 10*value.Second
)

// waitingMail is what a row of the queue holds in encrypted form.
type waitingMail struct {
	Content
	Template  string     `json:"template"`
	MessageID string     `json:"messageId"`
	Date      value.Time `json:"date"`
	Discard   bool       `json:"discard"`
}

// queuedRow is a row of auth_mail_queue.
type queuedRow struct {
	id, sealed string
	tries      int
	expiresAt  value.Time
}

func (r *queuedRow) fields() []any { return []any{&r.id, &r.sealed, &r.tries, &r.expiresAt} }

// queue keeps mail in the database and works through it. Every node runs one.
// Delivery is at least once: a node can die between the mail server's answer and the delete.
type queue struct {
	db      *db.DB
	secrets secret.Keyring
	log     *slog.Logger
	deliver func(context.Context, *waitingMail) error

	wake  chan struct{}
	close func()
}

func (q *queue) start() {
	ctx, abort := context.WithCancel(context.Background())
	closing, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		q.run(ctx, closing)
	}()
	q.close = sync.OnceFunc(func() {
		defer abort()
		defer time.AfterFunc(drainTimeout, abort).Stop()
		close(closing)
		<-done
	})
}

func sealLabel(id string) string { return "mail " + id }

// add stores a message in tx, and has it delivered as soon as tx commits.
func (q *queue) add(tx *db.Tx, message Message, content *Content) error {
	now, id, key := tx.Now(), value.NewID(), q.secrets.Current()
	data, err := json.Marshal(waitingMail{Content: *content, Template: message.Template, MessageID: rand.Text(), Date: now, Discard: message.Discard})
	if err != nil {
		return err
	}
	var topic value.Text
	if message.Replaces != "" {
		topic = value.Text(hex.EncodeToString(key.Derive("mail topic", message.Replaces)))
		tx.Do(`DELETE FROM auth_mail_queue WHERE topic = $1 AND tries > 0`, topic)
	}
	tx.Do(`INSERT INTO auth_mail_queue (id, secret_id, sealed, topic, tries, next_try_at, expires_at) VALUES ($1, $2, $3, $4, 0, $5, $6)`,
		id, key.ID, key.Seal(sealLabel(id), data), topic, now, now.Add(message.lifetime()))
	tx.AfterCommit(func() {
		select {
		case q.wake <- struct{}{}:
		default:
		}
	})
	return nil
}

// run hands due mail to senders. Once closing is closed, it returns when nothing more is due.
func (q *queue) run(ctx context.Context, closing <-chan struct{}) {
	var sending sync.WaitGroup
	defer sending.Wait()
	slots := make(chan struct{}, senders)
	for draining := false; ctx.Err() == nil; {
		slots <- struct{}{}
		// An error means that the database is down. That is logged elsewhere, and the mail keeps.
		if row, _ := q.take(ctx); row != nil {
			sending.Go(func() {
				defer func() { <-slots }()
				q.process(ctx, row)
			})
			continue
		}
		<-slots
		if draining {
			return
		}
		select {
		case <-q.wake:
		case <-time.After(pollEvery):
		case <-closing:
			draining = true
		}
	}
}

// take leases the mail that has been due longest, or returns nil. With nothing due it only reads.
// Mail under a secret that this node lacks is left for a node that has it.
func (q *queue) take(ctx context.Context) (*queuedRow, error) {
	for {
		now := q.db.Now()
		ids, err := db.Column[string](ctx, q.db,
			`SELECT id FROM auth_mail_queue WHERE next_try_at <= $1 AND secret_id = ANY($2) ORDER BY next_try_at, id LIMIT 1`, now, q.secrets.IDs())
		if err != nil || len(ids) == 0 {
			return nil, err
		}
		row, err := db.Transact(ctx, q.db, func(tx *db.Tx) (*queuedRow, error) {
			return db.One(ctx, tx, (*queuedRow).fields, `UPDATE auth_mail_queue SET tries = tries + 1, next_try_at = $3
				WHERE id = $1 AND next_try_at <= $2 RETURNING id, sealed, tries, expires_at`, ids[0], now, tx.Now().Add(lease))
		})
		if err != nil || row != nil {
			return row, err
		}
		// Another node was quicker.
	}
}

// process tries to deliver a leased mail, and then deletes it or sets the time of its next try.
func (q *queue) process(ctx context.Context, row *queuedRow) {
	waiting, err := q.open(row)
	switch {
	case err != nil:
		err = permanentError{err}
	case waiting.Discard:
	case row.expiresAt <= q.db.Now():
		err = permanentError{errors.New("it expired before the mail server took it")}
	default:
		err = q.deliver(ctx, waiting)
	}

	// The subject is not logged, because an operator's template may put the code there.
	log := q.log.With("to", waiting.To, "template", waiting.Template)
	_, permanent := errors.AsType[permanentError](err)
	if err == nil || permanent {
		if permanent {
			log.Error("mail was not sent", "error", err)
		}
		q.write(ctx, `DELETE FROM auth_mail_queue WHERE id = $1`, row.id)
		return
	}
	q.write(ctx, `UPDATE auth_mail_queue SET next_try_at = $2 WHERE id = $1`, row.id, q.db.Now().Add(pauseAfter(row.tries)))
	if row.tries&(row.tries-1) == 0 { // Only tries 1, 2, 4, 8 and so on are logged, so that an outage does not flood the log.
		log.Warn("mail was not sent yet, and will be tried again", "tries", row.tries, "error", err)
	}
}

func (q *queue) open(row *queuedRow) (*waitingMail, error) {
	waiting := new(waitingMail)
	data, ok := q.secrets.Open(sealLabel(row.id), row.sealed)
	if !ok {
		return waiting, fmt.Errorf("the queued mail %s cannot be decrypted", row.id)
	}
	return waiting, json.Unmarshal(data, waiting)
}

func (q *queue) write(ctx context.Context, sql string, args ...any) {
	err := q.db.Write(ctx, func(tx *db.Tx) error {
		tx.Do(sql, args...)
		return nil
	})
	if err != nil {
		q.log.Warn("the outcome of a mail could not be stored, so it may be sent again", "error", err)
	}
}

// pauseAfter is short at first, while somebody is waiting for a code, and grows to five minutes.
func pauseAfter(tries int) value.Duration {
	const quickTries = 30 // about seven minutes, which is longer than a code lasts
	if tries <= quickTries {
		return min(value.Duration(2*tries)*value.Second, 15*value.Second)
	}
	return min(value.Duration(tries-quickTries)*15*value.Second, 5*value.Minute)
}

// Sweep deletes expired mail that no node has dealt with, such as mail under a secret
// that is gone. It waits an hour, so that a node that can name the recipient logs it first.
func Sweep(ctx context.Context, database *db.DB) error {
	return database.PruneBefore(ctx, "auth_mail_queue", database.Now().Add(-value.Hour))
}
