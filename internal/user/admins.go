package user

import (
	"context"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
)

// GlobalAdmins is an SQL condition on the table of users. It is written so that it uses the index of roles.
const GlobalAdmins = `role <> 'user' AND realm || '' = '` + config.MainRealm + `' AND ',' || role || ',' LIKE '%,admin,%'`

// AdminExists reports whether there is a global admin.
func AdminExists(ctx context.Context, q db.Querier) (bool, error) {
	found, err := db.Count(ctx, q, `SELECT 1 FROM users WHERE `+GlobalAdmins+` LIMIT 1`)
	return found > 0, err
}

// OtherActiveAdminExists reports whether a global admin besides one user can sign in. It locks
// them all, so that two admins who remove each other at the same moment cannot both succeed.
func OtherActiveAdminExists(ctx context.Context, tx *db.Tx, userID string) (bool, error) {
	LockAll(tx, GlobalAdmins)
	found, err := db.Count(ctx, tx, `SELECT 1 FROM users WHERE `+GlobalAdmins+` AND id <> $1 AND (NOT banned OR ban_expires <= $2) LIMIT 1`, userID, tx.Now())
	return found > 0, err
}
