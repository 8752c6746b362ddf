package session

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/secret"
)

// AnonymousHolder returns the id of the anonymous user whose live session one of the credentials
// belongs to, or "". Each is a signed cookie value or a refresh token. Of several, the newest session counts.
func (e *Engine) AnonymousHolder(ctx context.Context, q db.Querier, realm string, credentials []string) (string, error) {
	cookies, refreshTokens := []string{}, []string{}
	for _, credential := range credentials {
		if token, signed := e.secrets.Verify(credential); signed {
			cookies = append(cookies, secret.Hash(token))
		} else {
			refreshTokens = append(refreshTokens, secret.Hash(credential))
		}
	}
	proved := e.provedBy(credentials)
	ids, err := db.Column[string](ctx, q, `SELECT u.id FROM sessions s JOIN users u ON u.id = s.user_id
		WHERE s.token_hash = ANY($1) AND (s.kind = $2) = (s.token_hash = ANY($3))
		AND s.realm = $4 AND s.deadline > $5 AND s.secret_id = ANY($6) AND s.impersonated_by IS NULL AND u.is_anonymous
		AND (s.key_id IS NULL OR s.key_id = ANY($7) OR (s.kind = $2 AND s.created_at > $8))
		ORDER BY s.created_at DESC`,
		append(refreshTokens, cookies...), Cookie, cookies, realm, e.db.Now(), e.secrets.IDs(), proved.keys, proved.excusedAfter)
	if len(ids) == 0 {
		return "", err
	}
	return ids[0], nil
}
