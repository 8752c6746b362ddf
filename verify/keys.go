package verify

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/go-jose/go-jose/v4"
	"golang.org/x/sync/singleflight"
)

const (
	// keysMaxAge bounds how long a key that the server has retired is still trusted.
	keysMaxAge = 5 * time.Minute
	// coolDown is the least time between two fetches, whatever key ids callers make up.
	coolDown = time.Second
)

// keySet caches the server's public keys.
type keySet struct {
	server   *server
	fetching singleflight.Group
	latest   atomic.Pointer[fetched]
}

// fetched is the outcome of the last fetch.
type fetched struct {
	keys jose.JSONWebKeySet // after an error, those from before it
	at   time.Time
	err  error
}

func (f *fetched) key(id string) *jose.JSONWebKey {
	if f == nil {
		return nil
	}
	for i := range f.keys.Keys {
		if f.keys.Keys[i].KeyID == id {
			return &f.keys.Keys[i]
		}
	}
	return nil
}

// find returns the key with that id. An unknown id waits out the cool-down
// for a fetch, so the first token of a new key is never refused.
func (s *keySet) find(ctx context.Context, id string) (*jose.JSONWebKey, error) {
	last := s.latest.Load()
	if key := last.key(id); key != nil {
		if last.err != nil {
			s.refresh() // the server is away: go on with what is known, and wait for nothing
			return key, nil
		}
		if time.Since(last.at) < keysMaxAge {
			return key, nil
		}
	}
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-s.refresh():
	}
	last = s.latest.Load()
	if key := last.key(id); key != nil {
		return key, nil
	}
	if last.err != nil {
		return nil, last.err
	}
	return nil, invalid("the server has no key with its id")
}

// refresh starts a fetch, or joins the one under way. The fetch is shared, so
// no caller's context may cancel it.
func (s *keySet) refresh() <-chan singleflight.Result {
	return s.fetching.DoChan("", func() (any, error) {
		var known jose.JSONWebKeySet
		if last := s.latest.Load(); last != nil {
			known = last.keys
			time.Sleep(coolDown - time.Since(last.at))
		}
		keys, err := s.server.keys(context.Background())
		if err != nil {
			keys = known
		}
		s.latest.Store(&fetched{keys: keys, at: time.Now(), err: err})
		return nil, nil
	})
}
