//go:build linux

package faults

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/anishathalye/porcupine"

	"github.com/sojourn/sojourn/internal/testkit"
)

// verdict is what a workload came to.
type verdict struct {
	operations, acknowledged, unanswered int
	lost                                 int // acknowledged sign-ins and ends that the database does not have
	violations                           []string
	illegal                              []*round // those whose history is not linearizable
}

func (v *verdict) violation(r *round, format string, args ...any) {
	v.violations = append(v.violations, r.email+": "+fmt.Sprintf(format, args...))
}

// judge stops the clients and checks all that they were told against what is there after the last fault.
func (w *workload) judge() *verdict {
	w.t.Helper()
	w.stop()
	v := new(verdict)
	for i, r := range w.rounds {
		n := w.nodes[i%len(w.nodes)]
		stored := r.revisit(n)
		v.checkAudit(r, n, stored)
		v.checkHistory(r, stored)
		for _, surprise := range r.surprises {
			v.violation(r, "%s", surprise)
		}
	}
	w.listeners.judge(v)
	var faults []string
	for _, name := range slices.Sorted(maps.Keys(w.faults)) {
		faults = append(faults, fmt.Sprintf("%s: %d", name, w.faults[name]))
	}
	w.t.Logf("%s, seed %d: %d users, %d operations, %d writes acknowledged, %d unanswered, %d lost, %d violations (%d histories not linearizable); faults: %s",
		w.t.Name(), *seed, len(w.rounds), v.operations, v.acknowledged, v.unanswered, v.lost, len(v.violations), len(v.illegal), strings.Join(faults, ", "))
	return v
}

// revisit uses the newest credentials of each live session, and then returns every session that the user ever had, oldest first.
func (r *round) revisit(n *node) []record {
	n.t.Helper()
	insist := func(req request) (answer reply) {
		testkit.Eventually(n.t, "an answer to "+req.route, func() bool {
			var result outcome
			answer, result = r.perform(n, clientsPerRound, req)
			return result != unknown || len(r.surprises) > 0
		})
		return answer
	}
	for _, s := range insist(r.list("active")).Sessions {
		if d := r.device(s.UserAgent); d != nil {
			insist(d.check())
			if d.tokens != nil {
				insist(d.refresh(len(d.tokens)-1, true))
			}
		}
	}
	stored := insist(r.list("all")).Sessions
	slices.Reverse(stored)
	return stored
}

// checkAudit wants one event for each opening and one for each end, however a transaction was interrupted.
func (v *verdict) checkAudit(r *round, n *node, stored []record) {
	events := map[string]int{}
	for _, e := range n.insist("GET /api/v1/audit?limit=1000&userId="+r.userID, bearer(serviceKey), nil).Events {
		events[e.Type+e.SessionID]++
	}
	for _, s := range stored {
		opened, ended := events["session.created"+s.ID], events["session.ended"+s.ID]
		if opened != 1 || ended > 1 || (ended == 1) != (s.RevokeReason != "") {
			v.violation(r, "%+v has %d events of opening and %d of ending", s, opened, ended)
		}
	}
}

func (v *verdict) checkHistory(r *round, stored []record) {
	r.rank = map[string]int{}
	for i, s := range stored {
		r.rank[s.UserAgent] = i
	}
	r.history = slices.DeleteFunc(r.history, func(entry porcupine.Operation) bool {
		op := entry.Input.(*operation)
		rank, exists := r.rank[op.session]
		v.operations++
		switch {
		case op.outcome == unknown:
			v.unanswered++
			return op.verb == open && !exists // now it is known never to have happened
		case op.outcome == done && op.verb.writes():
			v.acknowledged++
			if (op.verb == open && !exists) || (op.verb == end && exists && stored[rank].RevokeReason == "") {
				v.lost++
				v.violation(r, "lost: %s", op)
			}
		}
		return false
	})
	if !porcupine.CheckOperations(r.model(), r.history) {
		v.illegal = append(v.illegal, r)
		v.violation(r, "the history is not linearizable")
	}
}

// demand fails the test on any violation, and shows the first history that is not linearizable.
func (v *verdict) demand(t *testing.T) {
	t.Helper()
	for _, violation := range v.violations[:min(len(v.violations), 20)] {
		t.Error(violation)
	}
	if len(v.illegal) == 0 {
		return
	}
	r := v.illegal[0]
	slices.SortFunc(r.history, func(a, b porcupine.Operation) int { return cmp.Compare(a.Call, b.Call) })
	var lines strings.Builder
	for _, entry := range r.history {
		returned := "never"
		if entry.Return != math.MaxInt64 {
			returned = time.Duration(entry.Return).String()
		}
		fmt.Fprintf(&lines, "%14s to %-14s %s\n", time.Duration(entry.Call), returned, entry.Input)
	}
	t.Logf("the history of %s (refused at the limit: %t):\n%s", r.email, r.rejects, &lines)

	page, err := os.CreateTemp("", "sojourn-history-*.html")
	testkit.Must(t, err)
	defer page.Close()
	_, info := porcupine.CheckOperationsVerbose(r.model(), r.history, patience)
	testkit.Must(t, porcupine.Visualize(r.model(), info, page))
	t.Log("it is drawn in", page.Name())
}
