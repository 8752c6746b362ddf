package session

import (
	"cmp"
	"encoding/json"

	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/value"
)

// The rules of time. Each is a pure function of a session and a moment.

// transientLifetime is the most that a session lasts when the user does not want to be remembered.
const transientLifetime = value.Day

// terms are the lifetimes that a session was created with, in milliseconds.
// They are stored, so that a later change of policy leaves it alone.
type terms struct {
	Slide      millis `json:"slide,omitempty"` // 0 if the cookie does not slide
	RenewAfter millis `json:"renewAfter,omitempty"`
	EndsBy     int64  `json:"endsBy,omitempty"` // the instant past which it never slides
	Access     millis `json:"access"`
	Refresh    millis `json:"refresh,omitempty"`
	Idle       millis `json:"idle,omitempty"`
	ReuseGrace millis `json:"reuseGrace,omitempty"`
	Bindable   bool   `json:"bindable,omitempty"` // its browser may register a key

	// LongestIdle is the longest time between two renewals or refreshes so far.
	// An organization with a shorter time-out would have ended the session then.
	LongestIdle millis `json:"longestIdle,omitempty"`
}

type millis int64

func inMillis(d value.Duration) millis { return millis(d.Std().Milliseconds()) }

func (m millis) after(t value.Time) value.Time { return t + value.Time(m) }

// terms is parsed on demand, as a plain check has no use for it. Damaged terms
// are all zero, with which a session is renewed no further.
func (s *Session) terms() (t terms) {
	_ = json.Unmarshal([]byte(s.rawTerms), &t)
	return t
}

// earliest returns the first of two instants; limit may be never.
func earliest(t, limit value.Time) value.Time {
	if limit == 0 {
		return t
	}
	return min(t, limit)
}

// begin starts the clocks of a new session, which ends by endsBy whatever the policy.
func (s *Session) begin(p policy.Policy, now, endsBy value.Time) {
	s.CreatedAt, s.LastActiveAt, s.AuthenticatedAt = now, now, cmp.Or(s.AuthenticatedAt, now)
	t := terms{Access: inMillis(p.AccessTokenExpiresIn), Bindable: s.Kind == Cookie && p.Binding != policy.BindingOff}
	if s.Kind == Cookie && p.MaxLifetime != 0 {
		endsBy = earliest(now.Add(p.MaxLifetime), endsBy)
	}
	switch {
	case s.Kind == Token:
		t.Refresh, t.Idle, t.ReuseGrace = inMillis(p.RefreshTokenExpiresIn), inMillis(p.IdleTimeout), inMillis(p.RefreshReuseGrace)
		s.ExpiresAt = earliest(now.Add(p.HardExpiry.For(s.Platform)), endsBy)
	case s.ImpersonatedBy != "":
		s.ExpiresAt = earliest(now.Add(p.ImpersonationExpiresIn), endsBy)
	case s.transient:
		s.ExpiresAt = earliest(now.Add(min(transientLifetime, p.ExpiresIn)), endsBy)
	default:
		t.Slide, t.RenewAfter, t.EndsBy = inMillis(p.ExpiresIn), inMillis(p.RenewAfter()), int64(endsBy)
	}
	s.setTerms(t)
	s.touch(t, now)
}

func (s *Session) setTerms(t terms) {
	encoded, _ := json.Marshal(t)
	s.rawTerms = string(encoded)
}

// touch restarts the clocks that run from the last activity.
func (s *Session) touch(t terms, now value.Time) {
	if idle := millis(now - s.LastActiveAt); idle > t.LongestIdle {
		t.LongestIdle = idle
		s.setTerms(t)
	}
	s.UpdatedAt, s.LastActiveAt, s.renewAt = now, now, 0
	if t.Slide != 0 {
		s.ExpiresAt, s.renewAt = earliest(t.Slide.after(now), value.Time(t.EndsBy)), t.RenewAfter.after(now)
	}
	s.deadline = s.ExpiresAt
	if s.Kind == Token {
		s.deadline = min(s.refreshExpiry(t), t.Idle.after(now))
	}
}

func (s *Session) expired(now value.Time) bool { return now >= s.deadline }

// renewalDue also goes by the active organization's time-out, so that a session in use stays inside it.
func (l *Live) renewalDue() bool {
	if l.renewAt == 0 {
		return false
	}
	timeout := l.tenants.active.ExpiresIn
	return l.At > l.renewAt || (timeout != nil && l.At.Sub(l.LastActiveAt) > min(*timeout/4, value.Day))
}

// refreshExpiry is when the newest refresh token runs out.
func (s *Session) refreshExpiry(t terms) value.Time {
	return min(t.Refresh.after(s.LastActiveAt), s.ExpiresAt)
}

// AccessExpiry is when an access token issued now expires. That is never after
// the session ends, nor after it loses an organization that the token names.
func (l *Live) AccessExpiry() value.Time {
	expiry := min(l.terms().Access.after(l.At), l.deadline)
	if l.Kind == Token { // Its tokens name its own tenant.
		return expiry
	}
	if lifetime := l.tenants.active.AccessTokenExpiresIn; lifetime != nil {
		expiry = min(expiry, l.At.Add(*lifetime))
	}
	return earliest(expiry, l.deadlineUnder(l.tenants.active))
}

// isTheft reports whether a refresh token spent at spentAt has come back too late to be a race.
func (s *Session) isTheft(spentAt, now value.Time) bool {
	return now > s.terms().ReuseGrace.after(spentAt)
}

// finish fills in how the session ended. If its time had run out already, that is what ended it.
func (s *Session) finish(cause Cause, now value.Time) Cause {
	s.IsRevoked, s.RevokedAt = true, now
	if s.expired(now) {
		cause, s.RevokedAt = timeRanOut, s.deadline
		if s.Kind == Token && s.deadline < s.refreshExpiry(s.terms()) {
			cause.Reason = IdleTimeout
		}
	}
	s.RevokeReason = cause.Reason
	if cause.Actor.IsAdmin() {
		s.RevokedByUserID = cause.Actor.ID
	}
	return cause
}
