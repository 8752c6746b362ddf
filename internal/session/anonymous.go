package session

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/secret"
)

// AnonymousHolder returns the id of the anonymous user whose live session a
// credential belongs to, or "". It takes a signed cookie value or a refresh token.
func (e *Engine) AnonymousHolder(ctx context.Context, q db.Querier, realm, credential string) (string, error) {
	kind := Token
	if token, signed := e.secrets.Verify(credential); signed {
		kind, credential = Cookie, token
	}
	ids, err := db.Column[string](ctx, q, `SELECT u.id FROM sessions s JOIN users u ON u.id = s.user_id
		WHERE s.token_hash = $1 AND s.kind = $2 AND s.realm = $3 AND s.deadline > $4 AND s.secret_id = ANY($5)
		AND s.impersonated_by IS NULL AND u.is_anonymous`, secret.Hash(credential), kind, realm, e.db.Now(), e.secrets.IDs())
	if len(ids) == 0 {
		return "", err
	}
	return ids[0], nil
}
