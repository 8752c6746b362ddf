package session

import (
	"context"
	"log/slog"
	"slices"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/risk"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Options are what an Engine runs on.
type Options struct {
	DB       *db.DB
	Secrets  secret.Keyring
	Policies map[string]policy.Policy // by realm
	GeoIP    *risk.GeoIP              // may be nil
	Log      *slog.Logger

	LimitRefreshes bool // whether rate limits are on
	// LongRefreshTokens makes all 128 bits of a refresh token random. A valid UUID has 122.
	LongRefreshTokens bool
	// BindingRefresh is how long a proof of a key lasts.
	BindingRefresh value.Duration
	// OwnerLimit applies when a session picks an organization that its user has not yet confirmed.
	OwnerLimit org.OwnerLimit
}

// Engine holds no state of its own, so any number can share a database.
type Engine struct {
	db       *db.DB
	secrets  secret.Keyring
	policies map[string]policy.Policy
	geoIP    *risk.GeoIP
	log      *slog.Logger

	limitRefreshes    bool
	longRefreshTokens bool
	ownerLimit        org.OwnerLimit

	byToken, byID *lookup
	rotations     *db.Batcher[exchange, rotation]

	bindingRefresh value.Duration
	keyRefusals    *lru.Cache[string, value.Time] // when one was last recorded, by session
}

// New returns an Engine.
func New(o Options) *Engine {
	e := &Engine{
		db: o.DB, secrets: o.Secrets, policies: o.Policies, geoIP: o.GeoIP, log: o.Log,
		limitRefreshes: o.LimitRefreshes, longRefreshTokens: o.LongRefreshTokens, ownerLimit: o.OwnerLimit, bindingRefresh: o.BindingRefresh,
		byToken: newLookup(o.DB, "token_hash", func(l *Live) string { return l.tokenHash }),
		byID:    newLookup(o.DB, "id", func(l *Live) string { return l.ID }),
	}
	e.keyRefusals, _ = lru.New[string, value.Time](4096) // It fails only for a size below 1.
	e.rotations = db.NewBatchWriter(o.DB, e.rotateFree)
	return e
}

// OfOtherSecrets counts the unexpired sessions that no accepted secret opens.
func (e *Engine) OfOtherSecrets(ctx context.Context) (int64, error) {
	return db.Count(ctx, e.db, `SELECT count(*) FROM sessions WHERE NOT (secret_id = ANY($1)) AND deadline + 0 > $2`, e.secrets.IDs(), e.db.Now())
}

// The tables of live and of ended sessions start with the same columns.
var (
	recordColumns = db.Names(`id user_id realm kind tenant_id auth_method platform device_id user_agent ip_address
		created_at updated_at last_active_at expires_at active_organization_id active_team_id impersonated_by
		modules risk_score risk_signals place token_hash authenticated_at proofs app_fields key_id`)
	liveColumns  = slices.Concat(recordColumns, db.Names(`parent_id secret_id deadline renew_at is_transient refreshes terms`))
	endedColumns = slices.Concat(recordColumns, db.Names(`revoked_at revoked_by_user_id revoke_reason`))

	insertLive  = liveColumns.Insert("sessions")
	insertEnded = endedColumns.Insert("ended_sessions")

	liveWithUser = liveColumns.Of("s") + `, ` + user.Columns.Of("u")
	fromLive     = ` FROM sessions s JOIN users u ON u.id = s.user_id WHERE `
	selectLive   = `SELECT ` + liveWithUser + `, ` + tenantColumns + fromLive
)

func (s *Session) recordFields() []any {
	return append(make([]any, 0, len(liveColumns)+len(user.Columns)+tenantColumnCount),
		&s.ID, &s.UserID, &s.Realm, &s.Kind, &s.TenantID, &s.AuthMethod, &s.Platform, &s.DeviceID, &s.UserAgent, &s.IPAddress,
		&s.CreatedAt, &s.UpdatedAt, &s.LastActiveAt, &s.ExpiresAt, &s.ActiveOrganizationID, &s.ActiveTeamID, &s.ImpersonatedBy,
		&s.Modules, &s.Risk.Score, &s.Risk.Signals, &s.Place, &s.tokenHash, authenticatedAtColumn{s}, proofsColumn{s}, &s.AppFields.Values, keyColumn{s})
}

func (s *Session) liveFields() []any {
	return append(s.recordFields(), &s.parentID, &s.secretID, &s.deadline, &s.renewAt, &s.transient, &s.refreshes, &s.rawTerms)
}

func (s *Session) endedFields() []any {
	return append(s.recordFields(), &s.RevokedAt, &s.RevokedByUserID, &s.RevokeReason)
}

func (l *Live) fieldsWithUser() []any { return append(l.liveFields(), l.User.Fields()...) }

func (l *Live) fields() []any {
	return append(l.fieldsWithUser(), &l.tenants.modules, &l.tenants.ownPolicy, &l.tenants.activePolicy)
}
