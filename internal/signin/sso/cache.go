package sso

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/sojourn/sojourn/internal/value"
)

const (
	cacheLifetime  = value.Hour
	retryInterval  = value.Minute      // after a failed fetch, while an older copy is in use
	reloadInterval = 10 * value.Second // between fetches that an unknown signature causes
)

// cached holds a provider's endpoints and keys, and fetches them again every
// hour. The last good copy stays in use while the provider is down.
type cached[T any] struct {
	fetch   func(context.Context) (*T, error)
	latest  atomic.Pointer[T]
	expires atomic.Int64 // a value.Time

	reloading  sync.Mutex
	nextReload value.Time
}

func (c *cached[T]) get(ctx context.Context, now value.Time) (*T, error) {
	known := c.latest.Load()
	if known != nil && now < value.Time(c.expires.Load()) {
		return known, nil
	}
	// Other callers keep to the old copy while this one fetches.
	c.expires.Store(int64(now.Add(retryInterval)))
	fresh, err := c.load(ctx, now)
	switch {
	case err == nil:
		return fresh, nil
	case known != nil:
		return known, nil
	default:
		return nil, errUnreachable.Because(err)
	}
}

// reload is for a signature that no key in stale verifies, which may mean that the provider has a new key.
// It returns a newer copy, or nil. Anyone can send a bad signature, so the rate of these fetches is limited.
func (c *cached[T]) reload(ctx context.Context, now value.Time, stale *T) *T {
	c.reloading.Lock()
	defer c.reloading.Unlock()
	if latest := c.latest.Load(); latest != stale {
		return latest
	}
	if now < c.nextReload {
		return nil
	}
	c.nextReload = now.Add(reloadInterval)
	// A caller that hangs up must not waste the one fetch that is allowed.
	fresh, err := c.load(context.WithoutCancel(ctx), now)
	if err != nil {
		return nil
	}
	return fresh
}

func (c *cached[T]) load(ctx context.Context, now value.Time) (*T, error) {
	fresh, err := c.fetch(ctx)
	if err != nil {
		return nil, err
	}
	c.latest.Store(fresh)
	c.expires.Store(int64(now.Add(cacheLifetime)))
	return fresh, nil
}
