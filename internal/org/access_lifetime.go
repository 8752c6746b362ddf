package org

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/value"
)

// LongestAccessLifetime returns the longest accessTokenExpiresIn that any tenant sets, or zero.
func LongestAccessLifetime(ctx context.Context, q db.Querier) (value.Duration, error) {
	overrides, err := db.Column[policy.Tenant](ctx, q, `SELECT DISTINCT policy FROM tenants WHERE policy LIKE '%accessTokenExpiresIn%'`)
	var longest value.Duration
	for _, override := range overrides {
		if override.AccessTokenExpiresIn != nil {
			longest = max(longest, *override.AccessTokenExpiresIn)
		}
	}
	return longest, err
}
