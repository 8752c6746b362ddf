package session

import (
	"context"
	"encoding/json"
	"strconv"

	"github.com/google/uuid"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

// Record is all that is known of a session.
type Record struct {
	Session
	RefreshTokens []RefreshToken `json:"refreshTokens"` // in the order of the chain
}

// RefreshToken is one link in a token session's chain.
type RefreshToken struct {
	ID           string     `json:"id"`
	CreatedAt    value.Time `json:"createdAt"`
	ExpiresAt    value.Time `json:"expiresAt"`
	RevokedAt    value.Time `json:"revokedAt"`
	RevokeReason Reason     `json:"revokeReason"`
}

func (t *RefreshToken) fields() []any {
	return []any{&t.CreatedAt, &t.ExpiresAt, &t.RevokedAt, &t.RevokeReason}
}

// Get returns a session, live, ended or archived, or ErrNotFound.
func (e *Engine) Get(ctx context.Context, id string) (*Record, error) {
	if id == "" {
		return nil, ErrNotFound
	}
	found, _, err := e.List(ctx, Filter{ID: id, State: All}, db.Page{})
	if err != nil {
		return nil, err
	}
	if len(found) > 0 {
		return found[0].withChain(ctx, e.db)
	}
	archived, err := db.Column[string](ctx, e.db, `SELECT record FROM archived_sessions WHERE id = $1`, id)
	if err != nil {
		return nil, err
	} else if len(archived) == 0 {
		return nil, ErrNotFound
	}
	var record Record
	return &record, json.Unmarshal([]byte(archived[0]), &record)
}

func (s *Session) withChain(ctx context.Context, q db.Querier) (*Record, error) {
	if s.Kind != Token {
		return &Record{Session: *s, RefreshTokens: []RefreshToken{}}, nil
	}
	chain, err := db.All(ctx, q, (*RefreshToken).fields,
		`SELECT created_at, expires_at, revoked_at, revoke_reason FROM spent_tokens WHERE session_id = $1 ORDER BY position`, s.ID)
	if err != nil {
		return nil, err
	}
	if s.deadline != 0 { // read from the live table: links added since then do not belong with it
		chain = append(chain[:min(s.refreshes, len(chain))], RefreshToken{
			CreatedAt: s.LastActiveAt, ExpiresAt: s.refreshExpiry(s.terms()), RevokedAt: s.RevokedAt, RevokeReason: s.RevokeReason,
		})
	}
	for position := range chain {
		chain[position].ID = uuid.NewSHA1(uuid.NameSpaceOID, []byte(s.ID+"/"+strconv.Itoa(position))).String()
	}
	return &Record{Session: *s, RefreshTokens: chain}, nil
}

// Sweep records the sessions whose time has run out as ended, and archives
// those that ended more than archiveAfter ago. Any number of nodes can run it at once.
func (e *Engine) Sweep(ctx context.Context, archiveAfter value.Duration) error {
	now := e.db.Now()
	if _, err := e.EndAll(ctx, Selection{expiredAt: now}, timeRanOut); err != nil {
		return err
	}
	for {
		ids, err := db.Column[string](ctx, e.db, `SELECT id FROM ended_sessions WHERE revoked_at <= $1 LIMIT $2`, now.Add(-archiveAfter), archiveBatch)
		if len(ids) == 0 {
			return err
		}
		if err := e.db.Write(ctx, func(tx *db.Tx) error { return archive(ctx, tx, ids) }); err != nil {
			return err
		}
	}
}

// archiveBatch is small because one session can have thousands of refresh tokens.
const archiveBatch = 25

func archive(ctx context.Context, tx *db.Tx, ids []string) error {
	ended, err := db.All(ctx, tx, (*Session).endedFields, `DELETE FROM ended_sessions WHERE id = ANY($1) RETURNING `+endedColumns.String(), ids)
	if err != nil {
		return err
	}
	for _, s := range ended {
		s.IsRevoked = true
		record, err := s.withChain(ctx, tx)
		if err != nil {
			return err
		}
		encoded, err := value.JSONValue(record)
		if err != nil {
			return err
		}
		tx.Do(`INSERT INTO archived_sessions (id, revoked_at, record) VALUES ($1, $2, $3)`, s.ID, s.RevokedAt, encoded)
		tx.Do(`DELETE FROM spent_tokens WHERE session_id = $1`, s.ID)
	}
	return nil
}
