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
	var w db.Where
	w.In("token_hash", append(refreshTokens, cookies...))
	w.And("(kind = 'cookie') = (token_hash = ANY(?))", cookies)
	w.And("realm = ? AND deadline > ? AND secret_id = ANY(?) AND impersonated_by IS NULL", realm, e.db.Now(), e.secrets.IDs())
	w.And("(SELECT is_anonymous FROM users WHERE id = user_id)")
	e.provedBy(credentials).narrow(&w)
	ids, err := db.Column[string](ctx, q, `SELECT user_id FROM sessions WHERE `+w.String()+` ORDER BY created_at DESC`, w.Args...)
	if len(ids) == 0 {
		return "", err
	}
	return ids[0], nil
}
