package session

import "github.com/sojourn/sojourn/internal/value"

// endCommitMargin covers the time between an end and its commit, during which
// other requests still find the session live and can issue an access token.
const endCommitMargin = 10 * value.Second

// lastAccessExpiry returns a time by which all access tokens of a session that
// ends now will have expired. Cookie sessions have them too, from /token.
func (s *Session) lastAccessExpiry(now value.Time) value.Time {
	return min(s.terms().Access.after(now).Add(endCommitMargin), s.deadline)
}

// SecretID names the secret that a live session belongs to.
func (s *Session) SecretID() string { return s.secretID }
