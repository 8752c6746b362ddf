package db

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

// primaryPool is a connection pool that follows the primary through a failover.
//
// When its connections may all be dead it replaces the driver's pool as a whole.
// Emptying that pool is not enough: a connection to a silent host keeps its place for 15 s while it closes.
type primaryPool struct {
	config *pgxpool.Config
	finder *primaryFinder
	log    *slog.Logger

	current   atomic.Pointer[endpointPool]
	replacing sync.Mutex
	closed    bool // guarded by replacing

	suspect    chan struct{} // asks for a search for the primary
	stopSearch func()
}

// endpointPool holds connections to one server.
type endpointPool struct {
	*pgxpool.Pool
	endpoint endpoint
	created  time.Time
}

func newPrimaryPool(config *pgxpool.Config, finder *primaryFinder, primary endpoint, log *slog.Logger) (*primaryPool, error) {
	p := &primaryPool{config: config, finder: finder, log: log, suspect: make(chan struct{}, 1)}
	first, err := p.poolFor(primary)
	if err != nil {
		return nil, err
	}
	p.current.Store(first)

	ctx, cancel := context.WithCancel(context.Background())
	var searching sync.WaitGroup
	searching.Go(func() { p.searchOnSuspicion(ctx) })
	p.stopSearch = func() {
		cancel()
		searching.Wait()
	}
	return p, nil
}

func (p *primaryPool) poolFor(e endpoint) (*endpointPool, error) {
	config := p.config.Copy()
	config.ConnConfig = p.finder.configFor(e)
	pool, err := pgxpool.NewWithConfig(context.Background(), config)
	if err != nil {
		return nil, err
	}
	return &endpointPool{Pool: pool, endpoint: e, created: time.Now()}, nil
}

func (p *primaryPool) close() {
	p.stopSearch()
	p.replacing.Lock()
	p.closed = true
	p.replacing.Unlock()
	p.current.Load().Close()
}

// use runs fn on a connection, and learns from its failure.
func (p *primaryPool) use(ctx context.Context, fn func(*pgxpool.Conn) error) error {
	pool := p.current.Load()
	conn, err := pool.Acquire(ctx)
	// Nothing has been sent, so a caller who waited on a pool that was replaced can move on to the new one.
	for err != nil && ctx.Err() == nil && pool != p.current.Load() {
		pool = p.current.Load()
		conn, err = pool.Acquire(ctx)
	}
	if err != nil {
		p.noteFailure(pool, err)
		return ErrUnavailable.Because(err)
	}
	defer conn.Release() // This closes a connection that is still in a transaction.
	if err = fn(conn); err != nil {
		p.noteFailure(pool, err)
	}
	return err
}

// noteFailure looks for signs that pool no longer leads to the primary.
func (p *primaryPool) noteFailure(pool *endpointPool, err error) {
	silentOrReadOnly := errors.Is(err, context.DeadlineExceeded) || sqlState(err) == readOnlyTransaction
	_, cannotConnect := errors.AsType[*pgconn.ConnectError](err)
	if !silentOrReadOnly && !cannotConnect {
		return
	}
	// Each of the other connections would cost a request the same failure.
	if silentOrReadOnly && time.Since(pool.created) >= minPoolAge {
		p.replaceIf(pool.endpoint, func(current *endpointPool) bool { return current == pool })
	}
	select {
	case p.suspect <- struct{}{}:
	default:
	}
}

// minPoolAge keeps a lasting fault from causing a storm of new connections.
const minPoolAge = 3 * time.Second

// replaceIf swaps an outdated pool for a new one that leads to e.
func (p *primaryPool) replaceIf(e endpoint, outdated func(*endpointPool) bool) {
	p.replacing.Lock()
	defer p.replacing.Unlock()
	old := p.current.Load()
	if p.closed || !outdated(old) {
		return
	}
	fresh, err := p.poolFor(e)
	if err != nil {
		p.log.Error("could not replace the database connections", "error", err)
		return
	}
	p.current.Store(fresh)
	go old.Close() // It waits for the transactions under way.
}

const searchPause = 500 * time.Millisecond

func (p *primaryPool) searchOnSuspicion(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-p.suspect:
		}
		// A standby may be promoted at any moment, so the search goes on even if no request comes.
		for found := false; !found; {
			found = p.moveToPrimary(ctx)
			select {
			case <-ctx.Done():
				return
			case <-time.After(searchPause):
			}
		}
	}
}

// moveToPrimary searches once, and reports whether there is a primary.
func (p *primaryPool) moveToPrimary(ctx context.Context) bool {
	// A long connect_timeout must not make a silent host hold up the next search.
	ctx, cancel := context.WithTimeout(ctx, defaultConnectTimeout)
	defer cancel()
	previous := p.current.Load().endpoint
	primary, err := p.finder.find(ctx, previous)
	if err != nil {
		return false
	}
	p.replaceIf(primary, func(current *endpointPool) bool { return current.endpoint != primary })
	if primary.host != previous.host {
		p.log.Warn("the database's primary has moved", "from", previous.String(), "to", primary.String())
	}
	return true
}
