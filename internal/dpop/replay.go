package dpop

import (
	"crypto/sha256"
	"errors"
	"sync"
	"time"
)

// ErrReplayed refuses a proof that has been used before.
var ErrReplayed = errors.New("the DPoP proof has been used: make a new one for each request")

const (
	// Lifetime is how long a proof must be remembered. One that was dated ahead is still young after MaxAge.
	Lifetime = 2*MaxAge + time.Second

	// maxGeneration bounds memory to some tens of megabytes. A process that accepts more
	// proofs than this within Lifetime, about 8,000 a second, forgets them early.
	maxGeneration = 1_000_000
)

// Replays remembers the proofs that one process has accepted. The zero value is ready to use.
//
// It keeps two generations and drops the older whole, so no entry needs a time or a place in a list.
type Replays struct {
	mu                sync.Mutex
	current, previous map[[16]byte]struct{}
	started           time.Time // when current was begun
}

// Use records a proof, or returns ErrReplayed.
func (r *Replays) Use(proof Proof, now time.Time) error {
	sum := sha256.Sum256([]byte(proof.Key + proof.ID))
	id := [16]byte(sum[:])

	r.mu.Lock()
	defer r.mu.Unlock()
	if r.current == nil || now.Sub(r.started) > Lifetime || len(r.current) >= maxGeneration {
		r.previous, r.current, r.started = r.current, map[[16]byte]struct{}{}, now
	}
	_, recent := r.current[id]
	_, earlier := r.previous[id]
	if recent || earlier {
		return ErrReplayed
	}
	r.current[id] = struct{}{}
	return nil
}
