package session

import (
	"sync/atomic"

	"github.com/sojourn/sojourn/internal/db"
)

// lookup reads live sessions with their users, by one unique column.
//
// Even unused, the columns about tenants cost each query on PostgreSQL a plan
// with four subqueries. So a node leaves them out until it meets a session that has a tenant.
type lookup struct {
	column             string
	plain, withTenants *db.Batcher[string, *Live]
	metTenant          atomic.Bool
}

func newLookup(d *db.DB, column string, keyOf func(*Live) string) *lookup {
	condition := `s.` + column + db.AmongKeys
	return &lookup{
		column:      column,
		plain:       db.NewLookup(d, `SELECT `+liveWithUser+fromLive+condition, (*Live).fieldsWithUser, keyOf),
		withTenants: db.NewLookup(d, selectLive+condition, (*Live).fields, keyOf),
	}
}

// read returns nil if no live session has the key.
func (by *lookup) read(key string) (*Live, error) {
	if !by.metTenant.Load() {
		l, err := by.plain.Do(key)
		if l == nil || (l.TenantID == "" && l.ActiveOrganizationID == "") {
			return l, err
		}
		by.metTenant.Store(true)
	}
	return by.withTenants.Do(key)
}
