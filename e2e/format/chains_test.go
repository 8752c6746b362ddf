package format

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/value"
)

func TestRefreshHistoryOfTheFirstReleaseIsCarriedOver(t *testing.T) {
	// Half of the hashes have their first bit set, and so become negative digests.
	const spent = 32
	token := func(position int) string { return fmt.Sprintf("00000000-0000-4000-8000-%012d", position) }
	testkit.Databases(t, func(t *testing.T, url string) {
		n, h := openFirstReleaseWith(t, url, func(h held) (statements string) {
			for position := 1; position <= spent; position++ {
				statements += fmt.Sprintf(`INSERT INTO spent_tokens SELECT '%s', id, %d, created_at + %[2]d, created_at + %[2]d + 60000, created_at + %[2]d + 1, 'TOKEN_ROTATION'
					FROM sessions WHERE token_hash = '%[3]s';`, secret.Hash(token(position)), position, secret.Hash(h.RefreshToken))
			}
			return statements + fmt.Sprintf(`UPDATE sessions SET refreshes = %d WHERE token_hash = '%s';`, spent+1, secret.Hash(h.RefreshToken))
		})
		refresh := func(token string) *apptest.Reply {
			return n.Client().Post("/api/v1/refresh", apptest.JSON{"refreshToken": token})
		}
		var record session.Record
		n.Record(refresh(h.RefreshToken).OK().Text("session.id")).Has("refreshTokens.#", spent+3).Decode(&record)
		for position := 1; position <= spent; position++ {
			refresh(token(position)).Refused(http.StatusUnauthorized, "REFRESH_TOKEN_REVOKED").Has("reason", "TOKEN_ROTATION")
			got, created := record.RefreshTokens[position], record.CreatedAt+value.Time(position)
			if got.CreatedAt != created || got.ExpiresAt != created+60000 || got.RevokedAt != created+1 || got.RevokeReason != session.TokenRotation {
				t.Errorf("token %d is %+v", position, got)
			}
		}
		n.Clock.Advance(5 * time.Minute)
		refresh(h.SpentToken).Refused(http.StatusUnauthorized, "REFRESH_TOKEN_REVOKED").Has("reason", "TOKEN_REUSE")
	})
}
