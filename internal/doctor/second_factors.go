package doctor

import (
	"context"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/twofactor"
)

// checkSecondFactors counts the users whose authenticator key is encrypted under a secret that is no longer given.
func (r *Report) checkSecondFactors(ctx context.Context, a *app.App) {
	if a == nil {
		return
	}
	count, err := twofactor.CountNotUnder(ctx, a.DB, a.Secrets.IDs())
	if err != nil || count == 0 { // The check of the database reports an error.
		return
	}
	r.add(Warning, "second factors", "users whose authenticator key cannot be decrypted, so that only their backup codes work: %d", count).
		mend("give the earlier secret as AUTH_SECRET_PREVIOUS, or run sojourn users remove-second-factor for each of them")
}
