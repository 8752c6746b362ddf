package session

import (
	"cmp"
	"context"
	"crypto/rand"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/risk"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Open is the one way to open a session. It leaves the user locked, so the
// caller can still test its proof against them and, by failing, undo it all.
func (e *Engine) Open(ctx context.Context, tx *db.Tx, req Request) (*Live, error) {
	if err := req.Validate(); err != nil {
		return nil, err
	}
	replaced := e.Holding(req.Replaces...)
	u, err := e.lockForOpen(ctx, tx, req, replaced)
	if err != nil {
		return nil, err
	}
	tenant, err := org.ConfigAtSignIn(ctx, tx, u, req.TenantID)
	if err != nil {
		return nil, err
	}
	if req.TenantID != "" && req.Impersonator == nil {
		if err := org.Confirm(ctx, tx, e.ownerLimit, req.TenantID, u.ID); err != nil {
			return nil, err
		}
	}
	rules := tenant.Policy.Over(e.policies[u.Realm])

	l := &Live{User: *u, At: tx.Now(), Session: Session{
		ID: value.NewID(), UserID: u.ID, Realm: u.Realm, Kind: req.Kind, AuthMethod: req.Method,
		TenantID: value.Text(tenant.TenantID), ActiveOrganizationID: value.Text(tenant.TenantID),
		Platform: req.Platform, DeviceID: value.Text(req.DeviceID),
		UserAgent: value.Clip(req.UserAgent, maxUserAgent), IPAddress: e.cleanAddress(req.IPAddress),
		Modules: e.modules(tenant.Modules, tenant.TenantID), transient: req.Transient,
	}}
	if err := l.bindAtOpening(rules, req); err != nil {
		return nil, err
	}
	l.addProofs(req.Proofs)
	l.Place = e.geoIP.Locate(l.IPAddress)
	if req.ExpiresAt != 0 && req.ExpiresAt <= l.At {
		return nil, fault.Field("expiresAt", "is in the past")
	}
	if req.Impersonator != nil {
		err = e.linkImpersonator(ctx, tx, l, &req)
	} else {
		err = e.admit(ctx, tx, l, e.limits(l, tenant.Policy, rules), replaced)
	}
	if err != nil {
		return nil, err
	}
	l.begin(rules, l.At, req.ExpiresAt)
	e.issue(l, e.newToken(l.Kind))
	tx.Do(insertLive, l.liveFields()...)
	if err := attachProviderLogin(tx, req.ProviderLoginID, l.ID); err != nil {
		return nil, err
	}
	l.recordOpening(tx, cmp.Or(req.Actor, l.Actor()))
	if l.mayActIn(tenant.TenantID, tenant.Policy) != nil { // The reply must say what a check would.
		l.NeedsSecondFactor, l.tenants.keptOutOfOwn, l.ActiveOrganizationID, l.Modules = true, true, "", nil
	}
	return l, nil
}

// lockForOpen locks the user's row, and returns them if they may sign in.
// Locking their sessions would not hold the limit: those of racing sign-ins do not exist yet.
func (e *Engine) lockForOpen(ctx context.Context, tx *db.Tx, req Request, replaced Selection) (*user.User, error) {
	if req.Impersonator != nil {
		user.LockAll(tx, `id = ANY($1)`, []string{req.UserID, req.Impersonator.UserID})
	} else if len(replaced.tokenHashes) > 0 {
		user.LockAll(tx, `id IN (SELECT CAST($1 AS TEXT) UNION SELECT user_id FROM sessions WHERE token_hash = ANY($2))`,
			req.UserID, replaced.tokenHashes)
	}
	u, err := user.Lock(ctx, tx, req.UserID)
	if err != nil {
		return nil, err
	}
	if _, served := e.policies[u.Realm]; !served || (req.Realm != "" && req.Realm != u.Realm) {
		return nil, user.ErrNotFound
	}
	if !u.Active(tx.Now()) {
		return nil, user.ErrBanned
	}
	return u, nil
}

// admit ends what a new session takes the place of, and weighs its risk.
func (e *Engine) admit(ctx context.Context, tx *db.Tx, l *Live, limits []limit, replaced Selection) error {
	if len(replaced.tokenHashes) > 0 {
		replaced.Realm = l.Realm
		if _, err := e.End(ctx, tx, replaced, Cause{Replaced, audit.System}); err != nil {
			return err
		}
	}
	if l.DeviceID != "" {
		sameDevice := Selection{UserID: l.UserID, deviceID: string(l.DeviceID)}
		if _, err := e.End(ctx, tx, sameDevice, Cause{SameDevice, audit.System}); err != nil {
			return err
		}
	}
	if err := e.makeRoom(ctx, tx, l, limits); err != nil {
		return err
	}
	earlier, err := earlierSignIns(ctx, tx, l.UserID)
	l.Risk = risk.Assess(risk.SignIn{
		At: l.At, Platform: l.Platform, DeviceID: string(l.DeviceID), UserAgent: l.UserAgent, IPAddress: l.IPAddress, Place: l.Place,
	}, earlier)
	return err
}

// linkImpersonator ties an impersonated session to the admin's own, which must still be live.
func (e *Engine) linkImpersonator(ctx context.Context, tx *db.Tx, l *Live, req *Request) error {
	admin, err := e.Hold(ctx, tx, req.Impersonator)
	if err != nil {
		return err
	}
	if admin.ImpersonatedBy != "" {
		return ErrImpersonating
	}
	l.ImpersonatedBy, l.parentID, l.transient = value.Text(admin.UserID), value.Text(admin.ID), true
	// Nobody has proved anything for the user, so the session is as fresh and as strong as the admin's.
	l.AuthenticatedAt = admin.AuthenticatedAt
	if admin.SecondFactor {
		l.addProofs([]Proof{MultiFactor})
	}
	req.ExpiresAt = earliest(admin.deadline, req.ExpiresAt)
	return nil
}

// riskHistory is how many earlier sessions a new one is compared with.
const riskHistory = 50

func earlierSignIns(ctx context.Context, tx *db.Tx, userID string) ([]risk.SignIn, error) {
	recent := func(table string) string {
		return `SELECT * FROM (SELECT created_at, platform, coalesce(device_id, ''), user_agent, ip_address, place FROM ` + table + `
			WHERE user_id = $1 AND impersonated_by IS NULL ORDER BY created_at DESC LIMIT $2) ` + table
	}
	fields := func(s *risk.SignIn) []any {
		return []any{&s.At, &s.Platform, &s.DeviceID, &s.UserAgent, &s.IPAddress, &s.Place}
	}
	return db.All(ctx, tx, fields, recent("sessions")+` UNION ALL `+recent("ended_sessions")+` ORDER BY 1 DESC LIMIT $2`, userID, riskHistory)
}

func (e *Engine) modules(stored org.Modules, tenantID string) value.List {
	names, err := stored.Names()
	if err != nil {
		e.log.Warn("ignoring a malformed module list", "tenantId", tenantID, "error", err)
	}
	return names
}

func (e *Engine) newToken(kind Kind) string {
	if kind == Cookie {
		return secret.NewToken()
	}
	var random [16]byte
	rand.Read(random[:])
	return e.refreshTokenOf(random)
}

// refreshTokenOf writes random bytes in the form of a UUID.
func (e *Engine) refreshTokenOf(random [16]byte) string {
	if !e.longRefreshTokens {
		random[6], random[8] = random[6]&0x0f|0x40, random[8]&0x3f|0x80 // These are the version and variant bits of a random UUID.
	}
	return uuid.UUID(random).String()
}

// issue makes token the session's credential, under the current secret.
func (e *Engine) issue(l *Live, token string) {
	key := e.secrets.Current()
	l.Credential, l.tokenHash, l.secretID = token, secret.Hash(token), key.ID
	if l.Kind == Cookie {
		l.Credential = key.Sign(token)
	}
}

func (s *Session) recordOpening(tx *db.Tx, actor audit.Actor) {
	audit.Record(tx, s.Event("session.created", actor, audit.Detail{
		"kind": string(s.Kind), "method": s.AuthMethod, "platform": s.Platform, "ipAddress": s.IPAddress,
	}))
	if s.Risk.High() {
		audit.Record(tx, s.Event("session.high_risk", audit.System, audit.Detail{
			"score": strconv.Itoa(s.Risk.Score), "signals": strings.Join(s.Risk.Signals, ","),
		}))
	}
}
