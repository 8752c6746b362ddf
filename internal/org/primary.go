package org

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
)

// PrimaryConfigs returns, by user id, the config of each user's primary tenant, or else of their oldest.
func PrimaryConfigs(ctx context.Context, q db.Querier, userIDs []string) (map[string]Config, error) {
	type membership struct {
		userID string
		Config
	}
	fields := func(m *membership) []any { return append(m.fields(), &m.userID) }
	worstFirst, err := db.All(ctx, q, fields, `SELECT `+configColumns+`, m.user_id
		FROM members m JOIN tenants t ON t.id = m.tenant_id JOIN users u ON u.id = m.user_id WHERE m.user_id = ANY($1) AND NOT m.unconfirmed
		ORDER BY t.id = coalesce(u.primary_tenant_id, ''), m.created_at DESC, m.id DESC`, userIDs)
	configs := make(map[string]Config, len(userIDs))
	for _, m := range worstFirst {
		configs[m.userID] = m.Config
	}
	return configs, err
}
