package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// host is one of the servers that a URL lists.
type host struct {
	name string // or the folder of a Unix socket
	port uint16
}

func (h host) String() string { return net.JoinHostPort(h.name, strconv.Itoa(int(h.port))) }

// attemptsOf lists what the driver would try in turn: each host, with and without TLS as sslmode says.
func attemptsOf(cfg *pgconn.Config) []*pgconn.FallbackConfig {
	first := &pgconn.FallbackConfig{Host: cfg.Host, Port: cfg.Port, TLSConfig: cfg.TLSConfig}
	return append([]*pgconn.FallbackConfig{first}, cfg.Fallbacks...)
}

func hostsOf(cfg *pgconn.Config) (hosts []host) {
	for _, attempt := range attemptsOf(cfg) {
		hosts = append(hosts, host{attempt.Host, attempt.Port})
	}
	return slices.Compact(hosts)
}

// endpoint is a host at one of its IP addresses. A Unix socket has no address.
type endpoint struct {
	host
	address string
}

// primaryFinder finds the primary among a URL's hosts. The driver tries them one
// after another, so a silent host would use up the time of every request. This tries all at once.
type primaryFinder struct {
	config *pgx.ConnConfig
	hosts  []host
	// timeline is the newest that a chosen primary was on. Each promotion starts a newer one.
	timeline atomic.Int64
}

func newPrimaryFinder(config *pgx.ConnConfig) *primaryFinder {
	return &primaryFinder{config: config, hosts: hostsOf(&config.Config)}
}

// configFor returns a config that connects to e's host alone, at e's address first.
// The name is still looked up each time, so that connections follow a change in DNS.
func (f *primaryFinder) configFor(e endpoint) *pgx.ConnConfig {
	config := f.config.Copy()
	attempts := slices.DeleteFunc(attemptsOf(&config.Config), func(a *pgconn.FallbackConfig) bool {
		return host{a.Host, a.Port} != e.host
	})
	config.Host, config.Port, config.TLSConfig, config.Fallbacks = e.name, e.port, attempts[0].TLSConfig, attempts[1:]
	config.LookupFunc = func(ctx context.Context, name string) ([]string, error) {
		addresses, err := f.config.LookupFunc(ctx, name)
		if i := slices.Index(addresses, e.address); i > 0 {
			addresses = slices.Concat(addresses[i:], addresses[:i])
		}
		return addresses, err
	}
	return config
}

// answer is what an endpoint said when it was asked whether it is a primary.
type answer struct {
	endpoint
	timeline int64
	err      error
}

// waitForRivals is how long the other hosts get to answer once one has said that it is a primary.
const waitForRivals = 500 * time.Millisecond

// find returns the primary. An old primary that comes back after a failover
// claims to be one too, so the newest timeline wins. Among equals it keeps to
// current, and then to the order of the URL.
func (f *primaryFinder) find(ctx context.Context, current endpoint) (endpoint, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	answers := make(chan answer, len(f.hosts))
	for _, h := range f.hosts {
		go func() { answers <- f.askHost(ctx, h) }()
	}

	var primaries []answer
	var failures []error
	for range f.hosts {
		a := <-answers
		if a.err != nil {
			failures = append(failures, a.err)
			continue
		}
		if primaries = append(primaries, a); len(primaries) == 1 {
			time.AfterFunc(waitForRivals, cancel)
		}
	}
	if len(primaries) == 0 {
		return endpoint{}, errors.Join(failures...)
	}
	rank := func(a answer) int {
		if a.host == current.host {
			return -1
		}
		return slices.Index(f.hosts, a.host)
	}
	best := slices.MinFunc(primaries, func(a, b answer) int {
		return cmp.Or(cmp.Compare(b.timeline, a.timeline), cmp.Compare(rank(a), rank(b)))
	})
	f.timeline.Store(max(f.timeline.Load(), best.timeline))
	return best.endpoint, nil
}

// askHost asks all of a host's addresses at once, and returns the first that is a primary.
func (f *primaryFinder) askHost(ctx context.Context, h host) answer {
	ctx, cancel := context.WithTimeout(ctx, f.config.ConnectTimeout)
	defer cancel()
	addresses := []string{""}
	if network, _ := pgconn.NetworkAddress(h.name, h.port); network == "tcp" {
		var err error
		if addresses, err = f.config.LookupFunc(ctx, h.name); err != nil {
			return answer{err: fmt.Errorf("%s: %w", h, err)}
		}
	}
	answers := make(chan answer, len(addresses))
	for _, address := range addresses {
		go func() {
			a := answer{endpoint: endpoint{h, address}}
			a.timeline, a.err = f.ask(ctx, a.endpoint)
			answers <- a
		}()
	}
	var failures []error
	for range addresses {
		a := <-answers
		if a.err == nil {
			return a
		}
		failures = append(failures, a.err)
	}
	return answer{err: errors.Join(failures...)}
}

// selectTimeline reads the first eight digits of the current WAL file's name.
const selectTimeline = `SELECT ('x' || left(pg_walfile_name(pg_current_wal_lsn()), 8))::bit(32)::bigint`

var errFormerPrimary = errors.New("it is on an older timeline than the primary that this node last used")

// ask connects, which only a primary allows, and returns the server's timeline. That is
// 0 where it cannot matter, and on servers such as Aurora that do not tell it.
func (f *primaryFinder) ask(ctx context.Context, e endpoint) (timeline int64, err error) {
	config := f.configFor(e)
	config.LookupFunc = func(context.Context, string) ([]string, error) { return []string{e.address}, nil }
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return 0, err
	}
	defer conn.Close(ctx)
	if len(f.hosts) == 1 {
		return 0, nil
	}
	err = conn.QueryRow(ctx, selectTimeline, pgx.QueryExecModeExec).Scan(&timeline)
	switch {
	case err != nil && conn.IsClosed():
		return 0, fmt.Errorf("%s: %w", e.host, err)
	case timeline < f.timeline.Load():
		return 0, fmt.Errorf("%s: %w", e.host, errFormerPrimary)
	}
	return timeline, nil
}

// refuseStandby checks a new connection, after whatever target_session_attrs=read-write asks for.
// It only finds the right host sooner: what keeps stale answers out is primaryOnly.
func refuseStandby(requested pgconn.ValidateConnectFunc) pgconn.ValidateConnectFunc {
	return func(ctx context.Context, conn *pgconn.PgConn) error {
		results, err := conn.Exec(ctx, `SELECT pg_catalog.pg_is_in_recovery()`).ReadAll()
		if err != nil {
			return err
		}
		if string(results[0].Rows[0][0]) == "t" {
			return errStandby
		}
		if requested == nil {
			return nil
		}
		// prefer-standby would turn the primary down.
		err = requested(ctx, conn)
		if _, onlyPreference := errors.AsType[*pgconn.NotPreferredError](err); onlyPreference {
			return nil
		}
		return err
	}
}
