//go:build linux

package faults

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/anishathalye/porcupine"

	"github.com/sojourn/sojourn/internal/dpop/dpoptest"
)

// Each operation with no answer doubles the checker's work, so after a few a round only reads.
const maxUnknown = 6

const password = "correct horse battery"

// round is the whole life of one user, for whose sessions several clients race.
type round struct {
	rules
	userID, email string
	tenantID      string // of which the user is a member, if the rules reject
	hasPassword   bool
	backupCodes   []string // of the user's second factor, if they have one
	began         time.Time

	mu         sync.Mutex
	named      int
	devices    []*device
	history    []porcupine.Operation
	unknowns   int
	usedCodes  []string
	clockAhead time.Duration // how far the database's clock was ahead at the last sign-in
	surprises  []string      // replies that no state of the model explains
}

// device is a session whose sign-in was answered.
type device struct {
	name, id string
	header   http.Header   // its cookie or access token
	tokens   []string      // every refresh token that it has been given; none with a cookie
	key      *dpoptest.Key // that it is bound to, if any
}

// request is an operation as it goes over HTTP.
type request struct {
	operation
	route  string
	header http.Header
	body   object
	signer *dpoptest.Key // adds a DPoP proof
}

// pick chooses what a client does next.
func (r *round) pick(random *rand.Rand) request {
	r.mu.Lock()
	defer r.mu.Unlock()
	roll := random.IntN(100)
	if r.unknowns >= maxUnknown {
		roll = random.IntN(45)
	}
	if roll < 10 || (roll < 45 && len(r.devices) == 0) {
		return r.list("active")
	}
	if len(r.devices) == 0 || roll >= 80 {
		return r.open(random)
	}
	d := r.devices[len(r.devices)-1-random.IntN(min(len(r.devices), sessionLimit+1))]
	switch {
	case roll >= 45 && roll < 48 && d.key != nil:
		return d.steal(random)
	case roll >= 48 && roll < 53 && r.rejects:
		return d.activate(r.tenantID, random.IntN(2) == 0)
	case roll < 45, roll < 70 && d.tokens == nil:
		return d.check()
	case roll < 65:
		return d.refresh(len(d.tokens)-1, random.IntN(3) > 0)
	case roll < 70:
		return d.refresh(random.IntN(len(d.tokens)), random.IntN(3) > 0)
	case roll < 74:
		return d.signOut()
	case roll < 77:
		return request{operation{verb: end, session: d.name}, "DELETE /api/v1/sessions/" + d.id, bearer(serviceKey), nil, nil}
	case roll < 79:
		return request{operation{verb: endOthers, session: d.name}, "POST /api/auth/revoke-other-sessions", d.header, nil, d.key}
	}
	return request{operation{verb: endAll}, "DELETE /api/v1/users/" + r.userID + "/sessions", bearer(serviceKey), nil, nil}
}

func (r *round) open(random *rand.Rand) request {
	r.named++
	op := operation{verb: open, session: fmt.Sprint("s", r.named)}
	if r.hasPassword && random.IntN(4) == 0 {
		if r.backupCodes != nil {
			op.code = r.backupCodes[random.IntN(4)] // Few are drawn from, so that clients race for them.
		}
		return request{op, "POST /api/v1/login", http.Header{"User-Agent": {op.session}}, object{"email": r.email, "password": password}, nil}
	}
	kind := []string{"cookie", "token"}[random.IntN(2)]
	req := request{op, "POST /api/v1/sessions", bearer(serviceKey), object{"userId": r.userID, "kind": kind, "userAgent": op.session}, nil}
	if kind == "token" && random.IntN(3) == 0 {
		req.body["keyThumbprint"] = ownKey.Thumbprint()
	}
	return req
}

func (r *round) list(state string) request {
	return request{operation{verb: list}, "GET /api/v1/sessions?limit=1000&state=" + state + "&userId=" + r.userID, bearer(serviceKey), nil, nil}
}

func (d *device) check() request {
	return request{operation{verb: check, session: d.name}, "GET /api/auth/get-session", d.header, nil, d.key}
}

// refresh gives a token the same key every time, as a client that retries does.
func (d *device) refresh(position int, withKey bool) request {
	req := request{operation{verb: refresh, session: d.name, token: d.tokens[position]}, "POST /api/v1/refresh", nil, object{"refreshToken": d.tokens[position]}, d.key}
	if withKey {
		req.key = fmt.Sprint("idempotency-key-", position)
		req.header = http.Header{"Idempotency-Key": {req.key}}
	}
	return req
}

func (d *device) signOut() request {
	op := operation{verb: end, session: d.name}
	if d.tokens == nil {
		return request{op, "POST /api/auth/sign-out", d.header, nil, d.key}
	}
	return request{op, "POST /api/v1/logout", nil, object{"refreshToken": d.tokens[len(d.tokens)-1]}, d.key}
}

// perform sends a request and adds it to the history.
func (r *round) perform(n *node, client int, req request) (reply, outcome) {
	if !r.passFirstStep(n, &req) {
		return reply{}, unknown
	}
	r.sign(&req)
	entry := porcupine.Operation{ClientId: client, Input: &req.operation, Call: int64(time.Since(r.began))}
	answer := n.send(req.route, req.header, req.body)
	entry.Return = int64(time.Since(r.began))

	r.mu.Lock()
	defer r.mu.Unlock()
	op := &req.operation
	if strings.Contains(string(answer.body), "iat") && strings.Contains(answer.Code, "DPOP") {
		return answer, unknown // The database's clock has been set since the proof was dated. Nothing has changed.
	}
	if op.outcome = outcomeOf(op.verb, answer); op.outcome == "" {
		r.surprises = append(r.surprises, fmt.Sprintf("%s: %s", req.route, answer))
		op.outcome = unknown
	}
	switch op.outcome {
	case unknown:
		if !op.verb.writes() || errors.Is(answer.err, syscall.ECONNREFUSED) {
			return answer, unknown // it changed nothing and learned nothing
		}
		r.unknowns++
		entry.Return = math.MaxInt64
	case done:
		r.learn(op, answer)
	}
	r.history = append(r.history, entry)
	return answer, op.outcome
}

// outcomeOf returns "" for a reply that the server must never give.
func outcomeOf(v verb, r reply) outcome {
	switch {
	case r.err != nil, r.isOutage():
		return unknown
	case v == check && string(r.body) == "null", (v == endOthers || v == activate) && (r.Code == "UNAUTHORIZED" || r.Code == "CURRENT_SESSION_GONE"):
		return gone
	case r.status < http.StatusMultipleChoices:
		return done
	case v == open && (r.Code == "INVALID_BACKUP_CODE" || r.status == http.StatusTooManyRequests), v == steal && r.Code == "INVALID_DPOP_PROOF":
		return refused
	case r.Code == "SESSION_LIMIT_EXCEEDED":
		return full
	case r.Code != "REFRESH_TOKEN_REVOKED":
		return ""
	case r.Reason == "TOKEN_ROTATION":
		return spent
	case r.Reason == "TOKEN_REUSE":
		return stolen
	}
	return gone
}

func (r *round) learn(op *operation, answer reply) {
	op.issued, op.count = answer.RefreshToken, answer.Revoked
	switch op.verb {
	case open:
		d := &device{name: op.session, id: answer.Session.ID}
		if op.issued == "" {
			d.header = answer.cookie()
		} else {
			d.header, d.tokens = bearer(answer.AccessToken), []string{op.issued}
		}
		if answer.Session.Bound {
			d.key = &ownKey
		}
		r.devices, r.clockAhead = append(r.devices, d), time.Until(answer.Session.created())
		r.noteCode(op)
	case check:
		op.outside = answer.Session.ActiveOrganizationID == ""
	case refresh:
		if d := r.device(op.session); !slices.Contains(d.tokens, op.issued) {
			d.tokens = append(d.tokens, op.issued)
		}
	case list:
		for _, s := range slices.Backward(answer.Sessions) {
			if s.RevokeReason == "" {
				op.names = append(op.names, s.UserAgent)
			}
		}
	}
}

func (r *round) device(name string) *device {
	if i := slices.IndexFunc(r.devices, func(d *device) bool { return d.name == name }); i >= 0 {
		return r.devices[i]
	}
	return nil
}
