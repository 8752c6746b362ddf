package session

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// State says which sessions a list shows.
type State string

// The states. A session of another secret is neither active nor ended.
const (
	Active State = "active"
	Ended  State = "ended"
	All    State = "all"
)

// Filter narrows a list of sessions; an empty field matches everything.
type Filter struct {
	State State // Active by default
	Realm string
	ID    string
	Users []string
	// Reach selects the sessions of these tenants: those that were opened in one, and those that have
	// one active. It leaves out those of global admins, which a tenant's admins must not see or end.
	Reach     []string
	Platform  string
	Method    string
	IPAddress string
	MinRisk   int
	OwnOnly   bool // leaves out impersonated sessions
}

func (f Filter) where() *db.Where {
	var w db.Where
	w.Equal("realm", f.Realm)
	w.Equal("id", f.ID)
	w.In("user_id", f.Users)
	w.Equal("platform", f.Platform)
	w.Equal("auth_method", f.Method)
	w.Equal("ip_address", f.IPAddress)
	if f.MinRisk > 0 {
		w.And("risk_score >= " + strconv.Itoa(f.MinRisk)) // As a parameter, it would rule out the index of high scores.
	}
	if f.OwnOnly {
		w.And("impersonated_by IS NULL")
	}
	return &w
}

// A list has the columns of both tables, each padded with blanks for the other's.
var (
	listLive  = `SELECT ` + liveColumns.String() + `, CAST(NULL AS BIGINT), CAST(NULL AS TEXT), '' FROM sessions WHERE `
	listEnded = `SELECT ` + recordColumns.String() + `, NULL, '', CAST(NULL AS BIGINT), CAST(NULL AS BIGINT), FALSE, 0, '',
		revoked_at, revoked_by_user_id, revoke_reason FROM ended_sessions WHERE `
)

func (s *Session) listFields() []any {
	return append(s.liveFields(), &s.RevokedAt, &s.RevokedByUserID, &s.RevokeReason)
}

// List returns a page of sessions and the cursor of the next. One statement
// reads both tables, so a session that is ending appears exactly once.
func (e *Engine) List(ctx context.Context, f Filter, page db.Page) ([]Session, value.Text, error) {
	groups, err := e.groupsFor(ctx, f)
	if err != nil {
		return nil, "", err
	}
	now := e.db.Now()
	query, args, err := e.listQuery(f, groups, page, now)
	if err != nil {
		return nil, "", err
	}
	sessions, err := db.All(ctx, e.db, (*Session).listFields, query, args...)
	if err != nil {
		return nil, "", err
	}
	for i := range sessions {
		s := &sessions[i]
		if s.IsRevoked = s.RevokeReason != ""; !s.IsRevoked && s.expired(now) {
			s.finish(timeRanOut, now) // The sweep will record the same.
		}
	}
	sessions, next := db.Cut(page, sessions, func(s *Session) (value.Time, string) { return s.CreatedAt, s.ID })
	return sessions, next, e.showPresentModules(ctx, sessions)
}

// listQuery reads a page through each index that holds part of the list, and merges the pages.
func (e *Engine) listQuery(f Filter, groups []string, page db.Page, now value.Time) (query string, args []any, err error) {
	w, createdAt := f.where(), "created_at"
	if groups != nil {
		createdAt += " + 0" // The index of groups has it in this form.
	}
	order := page.Seek(w, createdAt, "id")
	conditions := []string{w.String()}
	if f.Reach != nil {
		belongs, switched := reach(w, f.Reach)
		conditions = []string{w.String() + ` AND ` + belongs, w.String() + ` AND ` + switched}
	}
	grouped := conditions
	if groups != nil {
		grouped = nil
		for _, group := range groups {
			grouped = append(grouped, w.String()+` AND `+groupKey+` = `+w.Bind(group))
		}
	}
	var parts []string
	read := func(source string, conditions []string) {
		for _, condition := range conditions {
			parts = append(parts, `SELECT * FROM (`+source+condition+order+`) part`)
		}
	}
	switch f.State {
	case Active, "": // "+ 0" keeps the planner on the index that gives the order.
		read(listLive+`deadline + 0 > `+w.Bind(now)+` AND secret_id = ANY(`+w.Bind(e.secrets.IDs())+`) AND `, grouped)
	case Ended: // Here an index must find the few rows that await the sweep.
		read(listLive+`id IN (SELECT id FROM sessions WHERE deadline <= `+w.Bind(now)+`) AND `, conditions)
		read(listEnded, grouped)
	case All:
		read(listLive, grouped)
		read(listEnded, grouped)
	default:
		return "", nil, fault.Field("state", "must be active, ended or all")
	}
	query = strings.Join(parts, ` UNION ALL `) + page.OrderBy(w, "created_at", "id")
	return query, w.Args, nil
}

// OfUser returns all of a user's own live sessions, newest first.
func (e *Engine) OfUser(ctx context.Context, userID string) ([]Session, error) {
	const everything = 1 << 30
	sessions, _, err := e.List(ctx, Filter{Users: []string{userID}, OwnOnly: true}, db.Page{Limit: everything})
	return sessions, err
}

// LastEnded returns a user's own sessions that ended most recently, the latest first.
func (e *Engine) LastEnded(ctx context.Context, userID string, count int) ([]Session, error) {
	// "+ 0" keeps the planner on the user's index.
	return db.All(ctx, e.db, (*Session).listFields,
		listEnded+`user_id = $1 AND impersonated_by IS NULL ORDER BY revoked_at + 0 DESC, id DESC LIMIT $2`, userID, count)
}

// InReach reports whether a session is one that Filter.Reach selects.
func (e *Engine) InReach(ctx context.Context, s *Session, tenants []string) (bool, error) {
	if !slices.Contains(tenants, string(s.TenantID)) && !slices.Contains(tenants, string(s.ActiveOrganizationID)) {
		return false, nil
	}
	admins, err := db.Count(ctx, e.db, `SELECT count(*) FROM users WHERE id = $1 AND `+user.GlobalAdmins, s.UserID)
	return admins == 0, err
}
