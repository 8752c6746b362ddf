// Package ratelimit counts failures and mails in the database, so that all nodes share the counts.
package ratelimit

import (
	"context"
	"encoding/hex"
	"net/netip"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/value"
)

// Rule allows Max hits in a Window that starts with the first.
type Rule struct {
	Name   string
	Max    int
	Window value.Duration
	// Always keeps the rule in force where rate limits are turned off.
	Always bool
}

// Counter is a Rule applied to one account or address.
type Counter struct {
	rule    Rule
	subject string
}

// Account returns the counter of an email address, whether or not it has a user. All its spellings share one.
func (r Rule) Account(realm, email string) Counter {
	return Counter{r, realm + " " + input.EmailKey(email)}
}

// Of returns the counter of anything that has an id, such as a user or a tenant.
func (r Rule) Of(ids ...string) Counter { return Counter{r, strings.Join(ids, " ")} }

// IP returns the counter of a client's IP address.
func (r Rule) IP(ip string) Counter { return Counter{r, Network(ip)} }

// Network returns what counts as one client: an IPv4 address, or the whole /64 of an IPv6 one.
func Network(ip string) string {
	if addr, err := netip.ParseAddr(ip); err == nil && addr.Is6() {
		return netip.PrefixFrom(addr, 64).Masked().String()
	}
	return ip
}

// For returns a counter of the same subject that only one party can spend. For "" it is c itself.
func (c Counter) For(party string) Counter {
	if party != "" {
		c.subject += " " + party
	}
	return c
}

// Limiter applies rules, unless it is turned off.
type Limiter struct {
	db      *db.DB
	key     *secret.Key
	enabled bool
}

// New returns a Limiter. Subjects are stored as hashes under key, as people type passwords into the wrong field.
func New(d *db.DB, key *secret.Key, enabled bool) *Limiter {
	return &Limiter{db: d, key: key, enabled: enabled}
}

func (l *Limiter) id(c Counter) string {
	return hex.EncodeToString(l.key.Derive("rate limit", c.rule.Name, c.subject)[:16])
}

func (l *Limiter) inForce(counters []Counter) []Counter {
	if l.enabled {
		return counters
	}
	return slices.DeleteFunc(slices.Clone(counters), func(c Counter) bool { return !c.rule.Always })
}

type usage struct {
	hits    int
	resetAt value.Time
}

func (t *usage) fields() []any { return []any{&t.hits, &t.resetAt} }

func (t *usage) refusal(now value.Time) error {
	wait := t.resetAt.Sub(now)
	return fault.TooMany.New("TOO_MANY_REQUESTS", "too many attempts: try again in %d seconds", wait.Seconds()).After(wait.Std())
}

// Check refuses if any counter is used up. It counts nothing.
func (l *Limiter) Check(ctx context.Context, q db.Querier, counters ...Counter) error {
	now := l.db.Now()
	for _, c := range l.inForce(counters) {
		t, err := db.One(ctx, q, (*usage).fields, `SELECT hits, expires_at FROM rate_limits WHERE id = $1 AND expires_at > $2`, l.id(c), now)
		if err != nil {
			return err
		}
		if t != nil && t.hits >= c.rule.Max {
			return t.refusal(now)
		}
	}
	return nil
}

// Hit counts one on every counter in a transaction of its own, or refuses and
// counts nothing if any is used up.
func (l *Limiter) Hit(ctx context.Context, counters ...Counter) error {
	if len(l.inForce(counters)) == 0 {
		return nil
	}
	return l.db.Write(ctx, func(tx *db.Tx) error { return l.HitIn(ctx, tx, counters...) })
}

// HitIn is Hit within the transaction of the work that is counted. If that fails, nothing is spent.
func (l *Limiter) HitIn(ctx context.Context, tx *db.Tx, counters ...Counter) error {
	for _, c := range l.inForce(counters) {
		if err := l.hit(ctx, tx, c); err != nil {
			return err
		}
	}
	return nil
}

func (l *Limiter) hit(ctx context.Context, tx *db.Tx, c Counter) error {
	now := tx.Now()
	t, err := db.One(ctx, tx, (*usage).fields, `INSERT INTO rate_limits AS r (id, hits, expires_at) VALUES ($1, 1, $3)
		ON CONFLICT (id) DO UPDATE SET
			hits = CASE WHEN r.expires_at > $2 THEN r.hits + 1 ELSE 1 END,
			expires_at = CASE WHEN r.expires_at > $2 THEN r.expires_at ELSE $3 END
		RETURNING hits, expires_at`, l.id(c), now, now.Add(c.rule.Window))
	if err != nil {
		return err
	}
	if t.hits > c.rule.Max {
		return t.refusal(now)
	}
	return nil
}

// Reset forgets a counter's hits.
func (l *Limiter) Reset(tx *db.Tx, c Counter) {
	tx.Do(`DELETE FROM rate_limits WHERE id = $1`, l.id(c))
}

// Sweep deletes counters whose window has passed.
func (l *Limiter) Sweep(ctx context.Context) error { return l.db.Prune(ctx, "rate_limits") }
