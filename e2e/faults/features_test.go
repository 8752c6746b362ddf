//go:build linux

package faults

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/pquerna/otp/totp"

	"github.com/sojourn/sojourn/internal/dpop/dpoptest"
)

// This file adds second factors, bound sessions and switches of organization to a round.

var ownKey, thiefKey = dpoptest.NewKey(), dpoptest.NewKey()

// enrol gives the round's user a second factor, in a session that has ended before the round begins.
func (r *round) enrol(n *node) bool {
	opened := n.send("POST /api/v1/sessions", bearer(serviceKey), object{"userId": r.userID, "kind": "token"})
	own := bearer(opened.AccessToken)
	var enrolment struct {
		TOTPURI     string
		BackupCodes []string
	}
	_ = json.Unmarshal(n.send("POST /api/auth/two-factor/enable", own, object{"password": password}).body, &enrolment)
	uri, err := url.Parse(enrolment.TOTPURI)
	if err != nil {
		return false
	}
	code, _ := totp.GenerateCode(uri.Query().Get("secret"), opened.Session.created())
	r.backupCodes = enrolment.BackupCodes
	return n.send("POST /api/auth/two-factor/verify-totp", own, object{"code": code}).status == http.StatusOK &&
		n.send("POST /api/auth/sign-out", own, nil).status == http.StatusOK
}

// passFirstStep gives the password for a request that has a code, and turns the request into the second step.
func (r *round) passFirstStep(n *node, req *request) bool {
	if req.code == "" {
		return true
	}
	answer := n.send(req.route, req.header, req.body)
	var step struct{ Challenge string }
	if _ = json.Unmarshal(answer.body, &step); step.Challenge == "" && answer.err == nil && !answer.isOutage() {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.surprises = append(r.surprises, fmt.Sprintf("the password alone got %s", answer))
	}
	req.route, req.body = "POST /api/v1/login/two-factor", object{"challenge": step.Challenge, "code": req.code}
	return step.Challenge != ""
}

// noteCode holds each backup code to one session.
func (r *round) noteCode(op *operation) {
	if op.code == "" {
		return
	}
	if slices.Contains(r.usedCodes, op.code) {
		r.surprises = append(r.surprises, "one backup code opened two sessions, the second being "+op.session)
	}
	r.usedCodes = append(r.usedCodes, op.code)
}

// sign adds a new DPoP proof to the request of a bound session.
func (r *round) sign(req *request) {
	if req.signer == nil {
		return
	}
	r.mu.Lock()
	now := time.Now().Add(r.clockAhead)
	r.mu.Unlock()
	header := http.Header{}
	maps.Copy(header, req.header)
	token, hasToken := strings.CutPrefix(header.Get("Authorization"), "Bearer ")
	if hasToken {
		header.Set("Authorization", "DPoP "+token)
	}
	method, path, _ := strings.Cut(req.route, " ")
	header.Set("DPoP", req.signer.Proof(method, "http://auth.example.test"+path, token, now))
	req.header = header
}

// steal sends one of a bound session's refresh tokens, spent or not, with another key.
func (d *device) steal(random *rand.Rand) request {
	body := object{"refreshToken": d.tokens[random.IntN(len(d.tokens))]}
	return request{operation{verb: steal, session: d.name}, "POST /api/v1/refresh", nil, body, &thiefKey}
}

func (d *device) activate(tenantID string, leave bool) request {
	body := object{"organizationId": tenantID}
	if leave {
		body["organizationId"] = nil
	}
	return request{operation{verb: activate, session: d.name, outside: leave}, "POST /api/auth/organization/set-active", d.header, body, d.key}
}
