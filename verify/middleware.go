package verify

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"net/http"
)

type contextKey struct{}

// Require passes on only requests that [Verifier.VerifyRequest] accepts.
// Others get 401, or 503 when the server had to be asked and did not answer,
// so that a client does not take an outage for a sign-out.
func (v *Verifier) Require(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		claims, err := v.VerifyRequest(r)
		switch {
		case err == nil:
			next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), contextKey{}, claims)))
		case errors.Is(err, ErrInvalid):
			w.Header().Set("WWW-Authenticate", challenge(r, err))
			refuse(w, http.StatusUnauthorized, "UNAUTHORIZED", err.Error())
		default:
			if r.Context().Err() == nil {
				slog.ErrorContext(r.Context(), "cannot check an access token", "error", err)
			}
			w.Header().Set("Retry-After", "1")
			refuse(w, http.StatusServiceUnavailable, "SERVICE_UNAVAILABLE", "the token cannot be checked now; try again")
		}
	})
}

// FromContext returns the claims of a request that passed [Verifier.Require], or nil.
func FromContext(ctx context.Context) *Claims {
	claims, _ := ctx.Value(contextKey{}).(*Claims)
	return claims
}

func refuse(w http.ResponseWriter, status int, code, message string) {
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(struct {
		Code    string `json:"code"`
		Message string `json:"message"`
	}{code, message})
}
