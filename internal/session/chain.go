package session

import (
	"context"
	"encoding/base64"
	"math"
	"slices"
	"strconv"

	"github.com/google/uuid"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

// A token session's chain is its refresh tokens, in order. The live one is in the
// session's row and the revoked ones are in refresh_history, also once the session is archived.

// RefreshToken is one link in a token session's chain.
type RefreshToken struct {
	ID           string     `json:"id"`
	CreatedAt    value.Time `json:"createdAt"`
	ExpiresAt    value.Time `json:"expiresAt"`
	RevokedAt    value.Time `json:"revokedAt"`
	RevokeReason Reason     `json:"revokeReason"`

	Position int `json:"-"` // in the chain, from 0
}

// digestOf shortens a token's hash to 64 bits. That is enough for a revoked
// token, which can end its session but can never open it.
func digestOf(tokenHash string) int64 {
	digest, _ := strconv.ParseUint(tokenHash[:min(16, len(tokenHash))], 16, 64)
	return int64(digest)
}

// spendings collects the refresh tokens that one transaction revokes.
type spendings struct {
	newChains, tokens [][]any
}

// add notes that a session's live refresh token is revoked.
func (sp *spendings) add(s *Session, t terms, reason Reason, at value.Time) {
	if s.refreshes == 0 {
		sp.newChains = append(sp.newChains, []any{s.ID, at})
	}
	if reason == TokenRotation {
		reason = ""
	}
	lifetime := min(s.refreshExpiry(t).Sub(s.LastActiveAt).Seconds(), math.MaxInt32)
	sp.tokens = append(sp.tokens, []any{s.ID, s.refreshes, digestOf(s.tokenHash), int64(s.LastActiveAt), int64(at), lifetime, value.Text(reason)})
}

func (sp *spendings) write(tx *db.Tx) {
	for _, chain := range sp.newChains {
		tx.Do(`INSERT INTO refresh_chains (session_id, oldest_at) VALUES ($1, $2) ON CONFLICT DO NOTHING`, chain...)
	}
	tx.DoForEach(`INSERT INTO refresh_history (chain_id, position, digest, created_at, revoked_at, lifetime, revoke_reason)
		SELECT id, $2, $3, $4, $5, $6, $7 FROM refresh_chains WHERE session_id = $1`, sp.tokens)
}

// ofChain selects the history of the session $1. As a subquery, it lets both databases read the index in order.
const ofChain = `chain_id = (SELECT id FROM refresh_chains WHERE session_id = $1)`

// tokensPerPage is how many refresh tokens a Record holds.
const tokensPerPage = db.MaxPageSize

// spentTokens reads up to limit of a session's revoked tokens. tail compares their position with $2, and orders them.
func (e *Engine) spentTokens(ctx context.Context, s *Session, tail string, position, limit int) ([]RefreshToken, error) {
	fields := func(t *RefreshToken) []any {
		return []any{&t.Position, &t.CreatedAt, &t.ExpiresAt, &t.RevokedAt, &t.RevokeReason}
	}
	tokens, err := db.All(ctx, e.db, fields, `SELECT position, created_at, created_at + CAST(lifetime AS BIGINT) * 1000, revoked_at,
		coalesce(revoke_reason, '`+string(TokenRotation)+`') FROM refresh_history WHERE `+ofChain+` AND `+tail+` LIMIT $3`, s.ID, position, limit)
	for i := range tokens {
		tokens[i].ID = s.tokenID(tokens[i].Position)
		tokens[i].ExpiresAt = min(tokens[i].ExpiresAt, s.ExpiresAt)
	}
	return tokens, err
}

func (s *Session) tokenID(position int) string {
	return uuid.NewSHA1(uuid.NameSpaceOID, []byte(s.ID+"/"+strconv.Itoa(position))).String()
}

// parseTokenCursor returns the position before which a page of tokens ends.
func parseTokenCursor(cursor string) (int, error) {
	if cursor == "" {
		return math.MaxInt32, nil
	}
	decoded, decodeErr := base64.RawURLEncoding.DecodeString(cursor)
	before, parseErr := strconv.ParseUint(string(decoded), 10, 31)
	if decodeErr != nil || parseErr != nil {
		return 0, fault.Field("cursor", "is not a nextCursor from an earlier page")
	}
	return int(before), nil
}

// LoadTokens gives a record the page of refresh tokens that a NextCursor names, or the newest for "".
func (e *Engine) LoadTokens(ctx context.Context, r *Record, cursor string) error {
	before, err := parseTokenCursor(cursor)
	if err != nil {
		return err
	}
	tokens, err := e.tokensBefore(ctx, r, before)
	if err != nil {
		return err
	}
	r.RefreshTokens, r.NextCursor = tokens[max(0, len(tokens)-tokensPerPage):], ""
	if len(tokens) > tokensPerPage {
		r.NextCursor = value.Text(base64.RawURLEncoding.EncodeToString([]byte(strconv.Itoa(r.RefreshTokens[0].Position))))
	}
	return nil
}

// tokensBefore returns tokens oldest first, and more than a page of them if there are more.
func (e *Engine) tokensBefore(ctx context.Context, r *Record, before int) ([]RefreshToken, error) {
	if r.Kind != Token {
		return []RefreshToken{}, nil
	}
	if len(r.archivedTokens) > 0 {
		return r.archivedTokens[:min(before, len(r.archivedTokens))], nil
	}
	// A row from the table of live sessions holds the newest token. Any that were added since it was read are left out.
	withLiveToken := r.deadline != 0 && r.refreshes < before
	if withLiveToken {
		before = r.refreshes
	}
	tokens, err := e.spentTokens(ctx, &r.Session, `position < $2 ORDER BY position DESC`, before, tokensPerPage+1)
	if err != nil {
		return nil, err
	}
	slices.Reverse(tokens)
	if withLiveToken {
		tokens = append(tokens, RefreshToken{
			ID: r.tokenID(r.refreshes), Position: r.refreshes,
			CreatedAt: r.LastActiveAt, ExpiresAt: r.refreshExpiry(r.terms()), RevokedAt: r.RevokedAt, RevokeReason: r.RevokeReason,
		})
	}
	return tokens, nil
}

// ArchivedTokens visits all the refresh tokens of an archived session, oldest first and a page at a time.
func (e *Engine) ArchivedTokens(ctx context.Context, r *Record, visit func([]RefreshToken) error) error {
	if r.Kind != Token {
		return nil
	}
	if len(r.archivedTokens) > 0 {
		return visit(r.archivedTokens)
	}
	for after := -1; ; {
		tokens, err := e.spentTokens(ctx, &r.Session, `position > $2 ORDER BY position`, after, tokensPerPage)
		if err != nil || len(tokens) == 0 {
			return err
		}
		if err := visit(tokens); err != nil {
			return err
		}
		if len(tokens) < tokensPerPage {
			return nil
		}
		after = tokens[len(tokens)-1].Position
	}
}

// How often a session may refresh while rate limits are on.
const (
	maxRefreshes  = 120
	refreshWindow = value.Minute
)

// refreshWait returns how long a session must wait before it may refresh again, or 0.
// The chain is the counter, so a session that refreshes at a usual pace costs no query.
func (e *Engine) refreshWait(ctx context.Context, tx *db.Tx, l *Live) (value.Duration, error) {
	if !e.limitRefreshes || l.refreshes < maxRefreshes || l.At.Sub(l.LastActiveAt) >= refreshWindow {
		return 0, nil
	}
	oldest, err := db.Count(ctx, tx, `SELECT revoked_at FROM refresh_history WHERE `+ofChain+` AND position = $2`, l.ID, l.refreshes-maxRefreshes)
	if err != nil {
		return 0, err
	}
	clockWasSetBack := value.Time(oldest) > l.At.Add(refreshWindow)
	if oldest == 0 || clockWasSetBack {
		return 0, nil
	}
	return max(0, value.Time(oldest).Add(refreshWindow).Sub(l.At)), nil
}

func tooManyRefreshes(wait value.Duration) error {
	return fault.TooMany.New("TOO_MANY_REQUESTS", "this session has refreshed %d times in a minute: send the same refreshToken again in %d seconds",
		maxRefreshes, wait.Seconds()).After(wait.Std())
}
