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
	// minFetchInterval keeps tokens with made-up key ids from causing a flood of fetches.
	minFetchInterval = time.Second
)

// keySet caches the server's public keys.
type keySet struct {
	server   *server
	fetching singleflight.Group
	latest   atomic.Pointer[fetchResult]
}

// fetchResult is the outcome of the last fetch.
type fetchResult struct {
	keys jose.JSONWebKeySet // After an error, these are the keys of the fetch before.
	at   time.Time
	err  error
}

func (f *fetchResult) key(id string) *jose.JSONWebKey {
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

// find returns the key with that id. For an unknown id it waits for the next
// fetch, so that the first token signed with a new key is never refused.
func (s *keySet) find(ctx context.Context, id string) (*jose.JSONWebKey, error) {
	last := s.latest.Load()
	if key := last.key(id); key != nil {
		if last.err != nil {
			s.refresh() // The server is unreachable, so use the known key and retry in the background.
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
			time.Sleep(minFetchInterval - time.Since(last.at))
		}
		keys, err := s.server.keys(context.Background())
		if err != nil {
			keys = known
		}
		s.latest.Store(&fetchResult{keys: keys, at: time.Now(), err: err})
		return nil, nil
	})
}
