package org

import (
	"context"

	"github.com/google/uuid"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// The states of an Invitation. One that has expired stays pending.
const (
	Pending  = "pending"
	Accepted = "accepted"
	Rejected = "rejected"
	Canceled = "canceled"
)

// InvitationLifetime counts from the last time an invitation was sent.
const InvitationLifetime = 48 * value.Hour

// Invitation offers a membership to whoever has an address in one realm.
// Whoever changes one holds the tenant's lock.
type Invitation struct {
	ID        string     `json:"id"`
	TenantID  string     `json:"organizationId"`
	Realm     string     `json:"-"`
	Email     string     `json:"email"`
	Role      string     `json:"role"`
	TeamIDs   value.Text `json:"teamId"` // several are joined with commas
	Status    string     `json:"status"`
	InviterID string     `json:"inviterId"`
	CreatedAt value.Time `json:"createdAt"`
	ExpiresAt value.Time `json:"expiresAt"`
}

var (
	invitationColumns = db.Names(`id tenant_id realm email role team_ids status inviter_id created_at expires_at`)
	selectInvitations = `SELECT ` + invitationColumns.String() + ` FROM invitations WHERE `
)

func (i *Invitation) fields() []any {
	return []any{&i.ID, &i.TenantID, &i.Realm, &i.Email, &i.Role, &i.TeamIDs, &i.Status, &i.InviterID, &i.CreatedAt, &i.ExpiresAt}
}

// Open reports whether the invitation can still be accepted.
func (i *Invitation) Open(now value.Time) bool { return i.Status == Pending && now < i.ExpiresAt }

// Issue stores a new invitation or a changed one, with its whole lifetime ahead.
func (i *Invitation) Issue(tx *db.Tx, actor audit.Actor) {
	now := tx.Now()
	if i.ID == "" {
		// All random: the id is the link, and with an unverified address it is all the proof there is.
		i.ID, i.Status, i.CreatedAt = uuid.NewString(), Pending, now
	}
	i.ExpiresAt = now.Add(InvitationLifetime)
	tx.Do(invitationColumns.Insert("invitations")+` ON CONFLICT (id) DO UPDATE SET
		role = excluded.role, team_ids = excluded.team_ids, inviter_id = excluded.inviter_id, expires_at = excluded.expires_at`, i.fields()...)
	i.record(tx, "sent", actor)
}

// Close moves a pending invitation to another state.
func (i *Invitation) Close(tx *db.Tx, actor audit.Actor, status string) {
	i.Status = status
	tx.Do(`UPDATE invitations SET status = $2 WHERE id = $1`, i.ID, status)
	i.record(tx, status, actor)
}

// record leaves out the id, which those who read the log may not be meant to use.
func (i *Invitation) record(tx *db.Tx, verb string, actor audit.Actor) {
	audit.Record(tx, audit.Event{
		Type: "invitation." + verb, Realm: value.Text(i.Realm), Actor: actor, TenantID: value.Text(i.TenantID),
		Detail: audit.Detail{"email": i.Email, "role": i.Role},
	})
}

// OpenInvitation returns the invitation that an address can still accept, or nil.
func (r Roster) OpenInvitation(ctx context.Context, q db.Querier, email string, now value.Time) (*Invitation, error) {
	return db.One(ctx, q, (*Invitation).fields,
		selectInvitations+`email = ANY($1) AND realm = $2 AND status = 'pending' AND tenant_id = $3 AND expires_at > $4`,
		input.EmailSpellings(email), r.Realm, r.TenantID, now)
}

// CountOpenInvitations counts the invitations that can still be accepted.
func (r Roster) CountOpenInvitations(ctx context.Context, q db.Querier, now value.Time) (int64, error) {
	return db.Count(ctx, q, `SELECT count(*) FROM invitations
		WHERE tenant_id = $1 AND realm = $2 AND status = 'pending' AND expires_at > $3`, r.TenantID, r.Realm, now)
}

// Invitations lists up to a page of the tenant's invitations, oldest first. If there are more, the oldest closed ones are left out.
func (r Roster) Invitations(ctx context.Context, q db.Querier, now value.Time) ([]Invitation, error) {
	return db.All(ctx, q, (*Invitation).fields, `SELECT * FROM (`+selectInvitations+`tenant_id = $1 AND realm = $2
		ORDER BY (status = 'pending' AND expires_at > $3) DESC, created_at DESC LIMIT $4) kept ORDER BY created_at, id`,
		r.TenantID, r.Realm, now, db.MaxPageSize)
}

// ReceivedInvitation is an invitation as its recipient sees it.
type ReceivedInvitation struct {
	Invitation
	OrganizationName string `json:"organizationName"`
	OrganizationSlug string `json:"organizationSlug"`
	InviterEmail     string `json:"inviterEmail"`
}

func (o *ReceivedInvitation) fields() []any {
	return append(o.Invitation.fields(), &o.OrganizationName, &o.OrganizationSlug, &o.InviterEmail)
}

var selectReceived = `SELECT ` + invitationColumns.Of("i") + `, t.name, t.slug, u.email
	FROM invitations i JOIN tenants t ON t.id = i.tenant_id JOIN users u ON u.id = i.inviter_id WHERE `

// GetReceivedInvitation returns an invitation of a realm, or nil.
func GetReceivedInvitation(ctx context.Context, q db.Querier, realm, id string) (*ReceivedInvitation, error) {
	return db.One(ctx, q, (*ReceivedInvitation).fields, selectReceived+`i.id = $1 AND i.realm = $2`, id, realm)
}

// ReceivedInvitations lists the invitations that an address can still accept, oldest first.
func ReceivedInvitations(ctx context.Context, q db.Querier, realm, email string, now value.Time) ([]ReceivedInvitation, error) {
	return db.All(ctx, q, (*ReceivedInvitation).fields, selectReceived+`i.email = ANY($1) AND i.realm = $2 AND i.status = 'pending' AND i.expires_at > $3
		ORDER BY i.created_at, i.id LIMIT $4`, input.EmailSpellings(email), realm, now, db.MaxPageSize)
}

// IsInvited reports whether an address has an invitation that it could accept.
func IsInvited(ctx context.Context, q db.Querier, realm, email string, now value.Time) (bool, error) {
	invitations, err := ReceivedInvitations(ctx, q, realm, email, now)
	for i := range invitations {
		if valid, err := invitations[i].SenderMayGrant(ctx, q, now); valid || err != nil {
			return valid, err
		}
	}
	return false, err
}

// SenderMayGrant reports whether whoever sent the invitation could still send it. It must
// not outlive that right, or an admin could leave themselves a way back in.
func (i *Invitation) SenderMayGrant(ctx context.Context, q db.Querier, now value.Time) (bool, error) {
	member, err := GetMember(ctx, q, i.TenantID, i.InviterID)
	if err != nil || member == nil || !member.MayGrant(i.Role) {
		return false, err
	}
	sender, err := user.Get(ctx, q, i.InviterID)
	return err == nil && sender.Active(now), err
}
