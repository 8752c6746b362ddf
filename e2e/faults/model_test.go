//go:build linux

package faults

import (
	"fmt"
	"slices"
	"strings"

	"github.com/anishathalye/porcupine"
)

// The model is one user's sessions on a server that does one thing at a time
// and never fails. A history is correct if that server could have produced it.

const sessionLimit = 3

type verb string

const (
	open      verb = "open"
	check     verb = "check"
	list      verb = "list"
	refresh   verb = "refresh"
	end       verb = "end"
	endOthers verb = "end others"
	endAll    verb = "end all"
	activate  verb = "switch organization"
	steal     verb = "use without the key"
)

func (v verb) writes() bool { return v != check && v != list && v != steal }

type outcome string

const (
	done    outcome = "done"
	gone    outcome = "session has ended"
	full    outcome = "refused by the limit"
	spent   outcome = "token is spent"
	stolen  outcome = "token was reused"
	refused outcome = "code or key is refused"
	unknown outcome = "no answer" // it may take effect at any later time, or never
)

// operation is a request with its answer. A session goes by the name that its
// client gave it as User-Agent, as its id may have been lost with the reply.
type operation struct {
	verb       verb
	session    string
	token, key string // the refresh token sent, and the Idempotency-Key

	code    string // the backup code sent
	outside bool   // the session is to leave its tenant, or was seen outside it

	outcome outcome
	issued  string   // the refresh token received
	names   []string // the sessions listed, oldest first
	count   *int     // how many sessions ended, if the route says
}

func (op *operation) String() string {
	text := fmt.Sprintf("%s %s %.8s %s: %s %.8s %s", op.verb, op.session, op.token, op.key, op.outcome, op.issued, strings.Join(op.names, ","))
	if op.count != nil {
		text += fmt.Sprint(" count ", *op.count)
	}
	return strings.Join(strings.Fields(text), " ")
}

type liveSession struct {
	name          string
	token         string // "" while no client has seen it
	previous, key string // what the last refresh sent
	outside       bool   // it has switched away from its tenant
}

// sessions are the live ones, oldest first. A step never changes them in place.
type sessions []liveSession

func (s sessions) find(name string) int {
	return slices.IndexFunc(s, func(l liveSession) bool { return l.name == name })
}

func (s sessions) without(name string) sessions {
	return slices.DeleteFunc(slices.Clone(s), func(l liveSession) bool { return l.name == name })
}

// rules are what the model needs to know of a user.
type rules struct {
	rejects bool           // at the limit, as a member of the strict tenant; otherwise the oldest is evicted
	rank    map[string]int // the order of createdAt, which racing sign-ins cannot know beforehand
}

func (r rules) model() porcupine.Model {
	return porcupine.Model{
		Init:              func() any { return sessions{} },
		Step:              func(state, op, _ any) (bool, any) { return r.step(state.(sessions), op.(*operation)) },
		Equal:             func(a, b any) bool { return slices.Equal(a.(sessions), b.(sessions)) },
		DescribeOperation: func(op, _ any) string { return op.(*operation).String() },
	}
}

func (r rules) step(s sessions, op *operation) (legal bool, next sessions) {
	answered := func(want outcome) bool { return op.outcome == want || op.outcome == unknown }
	counted := func(next sessions) (bool, sessions) { return op.count == nil || *op.count == len(s)-len(next), next }
	if op.outcome == refused && op.verb == open {
		return true, s
	}
	switch op.verb {
	case open:
		return r.open(s, op)
	case list:
		return slices.EqualFunc(s, op.names, func(l liveSession, name string) bool { return l.name == name }), s
	case end:
		return counted(s.without(op.session))
	case endAll:
		return counted(sessions{})
	}
	i := s.find(op.session)
	switch {
	case i < 0:
		return answered(gone) || op.outcome == stolen, s
	case op.verb == refresh:
		return s.refresh(i, op)
	case op.verb == endOthers:
		return answered(done), s[i : i+1]
	case op.verb == steal:
		return op.outcome == refused, s
	case op.verb == activate:
		next = slices.Clone(s)
		next[i].outside = op.outside
		return answered(done), next
	}
	return op.outcome == done && (!r.rejects || op.outside == s[i].outside), s
}

func (r rules) open(s sessions, op *operation) (bool, sessions) {
	if len(s) == sessionLimit {
		if r.rejects {
			return op.outcome == full, s
		}
		s = s[1:]
	}
	next := append(slices.Clone(s), liveSession{name: op.session, token: op.issued})
	slices.SortFunc(next, func(a, b liveSession) int { return r.rank[a.name] - r.rank[b.name] })
	return op.outcome != full, next
}

func (s sessions) refresh(i int, op *operation) (bool, sessions) {
	l, next := s[i], slices.Clone(s)
	switch {
	case op.token == l.token:
		next[i] = liveSession{name: l.name, token: op.issued, previous: op.token, key: op.key, outside: l.outside}
		return op.outcome == done || op.outcome == unknown, next
	case op.token == l.previous && op.key != "" && op.key == l.key: // a repeat gets the same successor
		if op.outcome == unknown {
			return true, s
		}
		next[i].token = op.issued
		return op.outcome == done && (l.token == "" || l.token == op.issued), next
	case op.outcome == spent:
		return true, s
	}
	return op.outcome == stolen || op.outcome == unknown, s.without(l.name)
}
