package session

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/secret"
)

// Origin is where a live session was opened.
type Origin struct {
	SessionID, DeviceID, IPAddress string
	// Held is true if the session's cookie is among those given to Origins.
	Held bool

	tokenHash string
}

// maxOrigins bounds the read for a user who has no limit on sessions.
const maxOrigins = 50

// Origins returns where a user's own newest live sessions were opened. cookies are signed values that a request came with.
func (e *Engine) Origins(ctx context.Context, q db.Querier, userID string, cookies []string) ([]Origin, error) {
	origins, err := db.All(ctx, q, func(o *Origin) []any { return []any{&o.SessionID, &o.DeviceID, &o.IPAddress, &o.tokenHash} },
		`SELECT id, coalesce(device_id, ''), ip_address, token_hash FROM sessions
		WHERE user_id = $1 AND parent_id IS NULL AND deadline + 0 > $2 ORDER BY created_at DESC LIMIT $3`, userID, e.db.Now(), maxOrigins)
	for _, cookie := range cookies {
		if token, signed := e.secrets.Verify(cookie); signed {
			for i := range origins {
				origins[i].Held = origins[i].Held || origins[i].tokenHash == secret.Hash(token)
			}
		}
	}
	return origins, err
}
