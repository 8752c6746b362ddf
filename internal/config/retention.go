package config

import "github.com/sojourn/sojourn/internal/value"

// Retention says how long each kind of history is kept. Zero is for ever.
type Retention struct {
	RefreshTokens value.Duration `json:"refreshTokens"` // from when the token was revoked
	Sessions      value.Duration `json:"sessions"`      // from when the session ended
	Audit         value.Duration `json:"audit"`
}
