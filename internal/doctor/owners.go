package doctor

import (
	"context"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/org"
)

// checkOwners names the organizations that no member can manage fully, as their last owner was deleted.
func (r *Report) checkOwners(ctx context.Context, a *app.App) {
	const shown = 10
	if a == nil {
		return
	}
	slugs, err := org.Ownerless(ctx, a.DB, shown+1)
	if err != nil || len(slugs) == 0 { // The check of the database reports an error.
		return
	}
	for i := range slugs {
		slugs[i] = strconv.Quote(slugs[i])
	}
	if len(slugs) > shown {
		slugs[shown] = "and more"
	}
	r.add(Warning, "organizations", "these organizations have members but no owner: %s", strings.Join(slugs, ", ")).
		mend(`if they are to manage themselves, name an owner: PUT /api/v1/tenants/{id}/members/{userId} with {"role": "owner"}`)
}
