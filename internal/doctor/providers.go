package doctor

import (
	"context"
	"sync"
	"time"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/value"
)

// checkProviders tries all identity providers at once, as each may take seconds to fail.
func (r *Report) checkProviders(ctx context.Context, cfg *config.Config) {
	reports := make([]Report, len(cfg.Strategies))
	var running sync.WaitGroup
	for i, s := range cfg.Strategies {
		if s.IsProvider() {
			running.Go(func() { reports[i].checkProvider(ctx, s, cfg.BaseURL+cfg.Realms[0].BasePath) })
		}
	}
	running.Wait()
	for _, report := range reports {
		*r = append(*r, report...)
	}
}

func (r *Report) checkProvider(ctx context.Context, s config.Strategy, routes string) {
	const topic = "providers"
	var warnings []string
	p, err := sso.NewProvider(s)
	if err == nil {
		warnings, err = p.Check(ctx, value.TimeOf(time.Now()), routes)
	}
	if err != nil {
		keys := "issuer, clientId and clientSecret"
		switch {
		case s.Type == config.SAML:
			keys = "metadata"
		case s.PrivateKey != "":
			keys = "clientId, teamId, keyId and privateKey"
		}
		r.add(Problem, topic, "nobody can sign in with %s: %s", s.ID, value.Clip(err.Error(), 600)).
			mend("check its %s in auth.strategies, and that this machine can reach it", keys)
		return
	}
	for _, warning := range warnings {
		r.add(Warning, topic, "%s: %s", s.ID, warning).mend("update its entry in auth.strategies; docs/providers.md has the steps")
	}
	if s.Type == config.SAML {
		r.add(OK, topic, "%s: its metadata has a sign-on address and a signing certificate", s.ID)
		return
	}
	r.add(OK, topic, "%s answers, and does not refuse the client; it must know the redirect URI %s", s.ID, routes+p.CallbackPath(false))
}
