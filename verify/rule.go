package verify

import (
	"fmt"
	"net/http"
	"time"

	"github.com/sojourn/sojourn/internal/dpop"
)

// Rule says how well a token's user must have proved who they are. The zero value admits every valid token.
type Rule struct {
	// MaxAge admits only tokens whose user has given a proof within this time.
	MaxAge time.Duration
	// SecondFactor admits only tokens of sessions in which a second factor was given.
	SecondFactor bool
}

// Admits reports whether claims meet the rule now.
func (rule Rule) Admits(claims *Claims) bool {
	if rule.SecondFactor && !claims.SecondFactor {
		return false
	}
	// An admin who acts as the user has not proved to be them.
	return rule.MaxAge == 0 || (claims.ImpersonatedBy == "" && time.Since(claims.AuthenticatedAt) <= rule.MaxAge)
}

// RequireRule is [Verifier.Require] for tokens that also meet a rule. Others get 401
// REAUTHENTICATION_REQUIRED with the step-up challenge of RFC 9470. The client
// then reauthenticates with the server, and comes back with a new token.
func (v *Verifier) RequireRule(rule Rule) func(http.Handler) http.Handler {
	stepUp := ` error="insufficient_user_authentication"`
	if rule.MaxAge != 0 {
		stepUp += fmt.Sprintf(`, max_age="%d"`, rule.MaxAge/time.Second)
	}
	message := "confirm who you are, and send a new token"
	if rule.SecondFactor {
		message = "confirm who you are with a second factor, and send a new token"
	}
	return func(next http.Handler) http.Handler {
		return v.Require(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if claims := FromContext(r.Context()); !rule.Admits(claims) {
				scheme := "Bearer"
				if claims.KeyThumbprint != "" {
					scheme = dpop.Header
				}
				w.Header().Set("WWW-Authenticate", scheme+stepUp)
				refuse(w, http.StatusUnauthorized, "REAUTHENTICATION_REQUIRED", message)
				return
			}
			next.ServeHTTP(w, r)
		}))
	}
}
