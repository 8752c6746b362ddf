//go:build linux

package faults

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/testkit"
)

const (
	roundsAtOnce    = 3
	clientsPerRound = 4
	stepsPerClient  = 30
)

// The short times make checks renew, late refreshes count as theft, and the sweep run throughout.
var workloadConfig = fmt.Sprintf(`
session: {maxConcurrentSessions: %d, updateAge: 1s, refreshReuseGrace: 1s, sweepEvery: 1s, accessTokenExpiresIn: 24h, binding: optional}
rateLimit: {enabled: false}
`, sessionLimit) + webhookConfig

// workload is clients that sign in, check, refresh and revoke, each time on any node.
type workload struct {
	t            *testing.T
	nodes        []*node
	strictTenant string       // its members are refused at the limit
	writes       atomic.Int64 // answered with success
	faults       map[string]int
	listeners    *listeners

	running  sync.WaitGroup
	stopping atomic.Bool
	numbered atomic.Uint64
	mu       sync.Mutex
	rounds   []*round
}

func startWorkload(t *testing.T, nodes ...*node) *workload {
	t.Helper()
	w := &workload{t: t, nodes: nodes, faults: map[string]int{}}
	w.strictTenant = nodes[0].insist("POST /api/v1/tenants", bearer(serviceKey), object{"name": "Strict"}).ID
	nodes[0].insist("PATCH /api/v1/tenants/"+w.strictTenant+"/config", bearer(serviceKey), object{"onSessionLimit": "reject"})
	for range roundsAtOnce {
		w.running.Go(func() {
			for !w.stopping.Load() {
				w.play(w.numbered.Add(1))
			}
		})
	}
	w.listeners = w.startListeners()
	t.Cleanup(w.stop)
	return w
}

func (w *workload) stop() {
	w.stopping.Store(true)
	w.running.Wait()
}

// backOff keeps clients from using up a round on a node that is down.
const backOff = 20 * time.Millisecond

func (w *workload) play(number uint64) {
	r := w.newRound(number)
	if r == nil {
		time.Sleep(backOff)
		return
	}
	var clients sync.WaitGroup
	for client := range clientsPerRound {
		clients.Go(func() {
			random := rand.New(rand.NewPCG(*seed, number*clientsPerRound+uint64(client)))
			for range stepsPerClient {
				req := r.pick(random)
				switch _, result := r.perform(w.nodes[random.IntN(len(w.nodes))], client, req); {
				case result == unknown:
					time.Sleep(backOff)
				case result == done && req.verb.writes():
					w.writes.Add(1)
				}
			}
		})
	}
	clients.Wait()
	w.mu.Lock()
	defer w.mu.Unlock()
	w.rounds = append(w.rounds, r)
}

// newRound returns nil if a fault kept it from making the user.
func (w *workload) newRound(number uint64) *round {
	r := &round{rules: rules{rejects: number%3 == 0}, email: fmt.Sprintf("user%d@example.test", number), hasPassword: number%8 == 1, began: time.Now()}
	n, body := w.nodes[number%uint64(len(w.nodes))], object{"email": r.email}
	if r.hasPassword {
		body["password"] = password
	}
	if r.userID = n.send("POST /api/v1/users", bearer(serviceKey), body).ID; r.userID == "" {
		return nil
	}
	if r.rejects && n.send("PUT /api/v1/tenants/"+w.strictTenant+"/members/"+r.userID, bearer(serviceKey), nil).status != http.StatusOK {
		return nil
	}
	if r.tenantID = w.strictTenant; number%16 == 1 && !r.enrol(n) {
		return nil
	}
	return r
}

const writesPerWait = 500

// progress waits until the clients have had that many more writes acknowledged.
func (w *workload) progress(writes int) {
	w.t.Helper()
	for ; writes > 0; writes -= writesPerWait {
		goal := w.writes.Load() + int64(min(writes, writesPerWait))
		testkit.Eventually(w.t, "the clients to make progress", func() bool { return w.writes.Load() >= goal })
	}
}

// suffer causes a fault under load, and waits until every node has recovered by itself.
func (w *workload) suffer(name string, fault func()) {
	w.t.Helper()
	fault()
	w.faults[name]++
	for _, n := range w.nodes {
		n.awaitReady()
	}
}
