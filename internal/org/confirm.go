package org

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
)

// A membership is unconfirmed if someone else may have made it in the user's name: a
// stranger who registered their address, or a guest whose cookie their browser held. It
// gives their sessions no tenant until they pick that organization themselves.

// Unconfirm marks a locked user's membership in a tenant.
func Unconfirm(tx *db.Tx, tenantID, userID string) {
	tx.Do(`UPDATE members SET unconfirmed = TRUE WHERE tenant_id = $1 AND user_id = $2`, tenantID, userID)
}

// UnconfirmAll marks all of a locked user's memberships, and cancels the invitations sent in their name.
func UnconfirmAll(tx *db.Tx, userID string) {
	tx.Do(`UPDATE members SET unconfirmed = TRUE WHERE user_id = $1`, userID)
	tx.Do(`UPDATE invitations SET status = 'canceled' WHERE inviter_id = $1 AND status = 'pending'`, userID)
}

// Confirm records that a locked user has picked a tenant. If they own it, it counts toward limit from now on.
func Confirm(ctx context.Context, tx *db.Tx, limit OwnerLimit, tenantID, userID string) error {
	m, err := db.One(ctx, tx, (*Member).fields,
		`SELECT `+memberColumns.String()+` FROM members WHERE tenant_id = $1 AND user_id = $2 AND unconfirmed`, tenantID, userID)
	if m == nil {
		return err
	}
	if err := limit.Check(ctx, tx, tenantID, userID, m.Role); err != nil {
		return err
	}
	tx.Do(`UPDATE members SET unconfirmed = FALSE WHERE id = $1`, m.ID)
	return nil
}
