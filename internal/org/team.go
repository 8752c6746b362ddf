package org

import (
	"cmp"
	"context"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// ErrTeamNotFound is also the answer for a team of another tenant.
var ErrTeamNotFound = fault.Invalid.New("TEAM_NOT_FOUND", "the organization has no team with that id")

// Team is a group of a tenant's members. Whoever changes one holds the tenant's lock.
type Team struct {
	ID        string     `json:"id"`
	TenantID  string     `json:"organizationId"`
	Name      string     `json:"name"`
	CreatedAt value.Time `json:"createdAt"`
	UpdatedAt value.Time `json:"updatedAt"`
}

// TeamMember is one member's place in one team.
type TeamMember struct {
	ID        string     `json:"id"`
	TenantID  string     `json:"-"`
	TeamID    string     `json:"teamId"`
	UserID    string     `json:"userId"`
	CreatedAt value.Time `json:"createdAt"`
}

var (
	teamColumns       = db.Names(`id tenant_id name created_at updated_at`)
	teamMemberColumns = db.Names(`id tenant_id team_id user_id created_at`)
)

func (t *Team) fields() []any { return []any{&t.ID, &t.TenantID, &t.Name, &t.CreatedAt, &t.UpdatedAt} }

func (m *TeamMember) fields() []any {
	return []any{&m.ID, &m.TenantID, &m.TeamID, &m.UserID, &m.CreatedAt}
}

func validateName(name string) error {
	return cmp.Or(fault.Required("name", strings.TrimSpace(name)), fault.Line("name", name, 256))
}

func (t *Team) event(kind string, actor audit.Actor) audit.Event {
	return audit.Event{Type: kind, Actor: actor, TenantID: value.Text(t.TenantID), Detail: audit.Detail{"teamId": t.ID, "name": t.Name}}
}

// CreateTeam adds a team with nobody in it.
func CreateTeam(tx *db.Tx, actor audit.Actor, tenantID, name string) (*Team, error) {
	if err := validateName(name); err != nil {
		return nil, err
	}
	now := tx.Now()
	t := &Team{ID: value.NewID(), TenantID: tenantID, Name: name, CreatedAt: now, UpdatedAt: now}
	tx.Do(teamColumns.Insert("teams"), t.fields()...)
	audit.Record(tx, t.event("team.created", actor))
	return t, nil
}

// GetTeam returns a team, or ErrTeamNotFound. Unless tenantID is empty, it must be that tenant's.
func GetTeam(ctx context.Context, q db.Querier, tenantID, id string) (*Team, error) {
	t, err := db.One(ctx, q, (*Team).fields, `SELECT `+teamColumns.String()+` FROM teams WHERE id = $1`, id)
	if err != nil {
		return nil, err
	}
	if t == nil || (tenantID != "" && t.TenantID != tenantID) {
		return nil, ErrTeamNotFound
	}
	return t, nil
}

// CountedTeam is a team with its size in one realm.
type CountedTeam struct {
	Team
	MemberCount int `json:"memberCount"`
}

// Teams lists the tenant's teams, oldest first.
func (r Roster) Teams(ctx context.Context, q db.Querier) ([]CountedTeam, error) {
	return db.All(ctx, q, func(t *CountedTeam) []any { return append(t.fields(), &t.MemberCount) }, `SELECT `+teamColumns.Of("t")+`,
		(SELECT count(*) FROM team_members m JOIN users u ON u.id = m.user_id WHERE m.team_id = t.id AND u.realm = $2)
		FROM teams t WHERE t.tenant_id = $1 ORDER BY t.created_at, t.id`, r.TenantID, r.Realm)
}

// TeamsOf lists a user's teams in a tenant, or in all of theirs for "", oldest first.
func TeamsOf(ctx context.Context, q db.Querier, userID, tenantID string) ([]Team, error) {
	var w db.Where
	w.And("m.user_id = ?", userID)
	w.Equal("m.tenant_id", tenantID)
	return db.All(ctx, q, (*Team).fields, `SELECT `+teamColumns.Of("t")+`
		FROM team_members m JOIN teams t ON t.id = m.team_id WHERE `+w.String()+` ORDER BY t.created_at, t.id`, w.Args...)
}

// Rename stores a new name.
func (t *Team) Rename(tx *db.Tx, actor audit.Actor, name string) error {
	if err := validateName(name); err != nil {
		return err
	}
	t.Name, t.UpdatedAt = name, tx.Now()
	tx.Do(`UPDATE teams SET name = $2, updated_at = $3 WHERE id = $1`, t.ID, t.Name, t.UpdatedAt)
	audit.Record(tx, t.event("team.updated", actor))
	return nil
}

// Delete removes the team, from pending invitations too. Sessions are the caller's to deal with.
func (t *Team) Delete(tx *db.Tx, actor audit.Actor) {
	tx.Do(`DELETE FROM teams WHERE id = $1`, t.ID)
	tx.Do(`UPDATE invitations SET team_ids = nullif(trim(replace(',' || team_ids || ',', $2, ','), ','), '')
		WHERE tenant_id = $1 AND status = 'pending' AND team_ids IS NOT NULL`, t.TenantID, ","+t.ID+",")
	audit.Record(tx, t.event("team.deleted", actor))
}

// Member returns a user's place in the team, or nil.
func (t *Team) Member(ctx context.Context, q db.Querier, userID string) (*TeamMember, error) {
	return db.One(ctx, q, (*TeamMember).fields,
		`SELECT `+teamMemberColumns.String()+` FROM team_members WHERE team_id = $1 AND user_id = $2`, t.ID, userID)
}

// Members lists the team's members of one realm, oldest first.
func (t *Team) Members(ctx context.Context, q db.Querier, realm string) ([]TeamMember, error) {
	return db.All(ctx, q, (*TeamMember).fields, `SELECT `+teamMemberColumns.Of("m")+` FROM team_members m JOIN users u ON u.id = m.user_id
		WHERE m.team_id = $1 AND u.realm = $2 ORDER BY m.created_at, m.id`, t.ID, realm)
}

// UserIDs lists the team's members, of every realm.
func (t *Team) UserIDs(ctx context.Context, q db.Querier) ([]string, error) {
	return db.Column[string](ctx, q, `SELECT user_id FROM team_members WHERE team_id = $1`, t.ID)
}

// Add puts a locked member of the tenant in the team, unless they are in it.
func (t *Team) Add(ctx context.Context, tx *db.Tx, actor audit.Actor, u *user.User) (*TeamMember, error) {
	if m, err := t.Member(ctx, tx, u.ID); m != nil || err != nil {
		return m, err
	}
	m := &TeamMember{ID: value.NewID(), TenantID: t.TenantID, TeamID: t.ID, UserID: u.ID, CreatedAt: tx.Now()}
	tx.Do(teamMemberColumns.Insert("team_members"), m.fields()...)
	t.recordAbout(tx, "team.member_added", actor, u)
	return m, nil
}

// Remove takes a locked user out of the team, and reports whether they were in
// it. Their sessions are the caller's to deal with.
func (t *Team) Remove(tx *db.Tx, actor audit.Actor, u *user.User) (bool, error) {
	removed, err := tx.Exec(`DELETE FROM team_members WHERE team_id = $1 AND user_id = $2`, t.ID, u.ID)
	if removed > 0 {
		t.recordAbout(tx, "team.member_removed", actor, u)
	}
	return removed > 0, err
}

func (t *Team) recordAbout(tx *db.Tx, kind string, actor audit.Actor, u *user.User) {
	event := t.event(kind, actor)
	event.Realm, event.UserID = value.Text(u.Realm), value.Text(u.ID)
	audit.Record(tx, event)
}
