package doctor

import (
	"context"
	"net/url"
	"strings"
	"time"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/mail"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/web"
)

// checkSettings takes BASE_URL at its word, for when there is no server to ask.
func (r *Report) checkSettings(cfg *config.Config, origins []*url.URL) {
	address, _ := url.Parse(cfg.BaseURL) // The config has checked it.
	if cfg.Production && isLocal(address.Hostname()) {
		r.add(Problem, "address", "BASE_URL is %s in production, so links, passkeys and the origin check name the wrong host", address).
			mend("set BASE_URL to the address that browsers use")
	} else {
		r.add(OK, "address", "BASE_URL is %s", address)
	}
	r.checkCookies(address, cfg.SecureCookies(), cfg.CookieDomain)

	site := web.NewSite(web.Services{Config: cfg})
	for _, origin := range origins {
		r.checkOrigin(address, origin, site.CheckCallback(origin.String()) == nil)
	}
	if len(origins) > 0 {
		return
	}
	for _, trusted := range cfg.TrustedOrigins {
		// An app with a scheme of its own keeps no browser's cookies.
		if origin, _ := url.Parse(trusted); strings.HasPrefix(origin.Scheme, "http") && !sameSite(address, origin) {
			r.crossSite(Warning, address, origin)
		}
	}
	r.skipOrigins()
}

func (r *Report) skipOrigins() {
	r.add(Skipped, "origins", "no app's origin was checked").
		mend("if your app is served from another address, add --origin with it")
}

func (r *Report) checkLifetimes(cfg *config.Config) {
	for _, realm := range cfg.Realms {
		before, p := len(*r), realm.Policy
		r.checkPolicy(realm.Name, p)
		if len(*r) == before {
			r.add(OK, "lifetimes", "%s: a cookie session lasts %s, and slides when used after %s", realm.Name, p.ExpiresIn, p.UpdateAge)
		}
	}
}

func (r *Report) checkPolicy(realm string, p policy.Policy) {
	if p.UpdateAge > p.RenewAfter() {
		r.add(Warning, "lifetimes", "%s: updateAge (%s) is too long for expiresIn (%s); it is held to %s, so a pause that long can end a session",
			realm, p.UpdateAge, p.ExpiresIn, p.RenewAfter()).
			mend("set updateAge to a small part of expiresIn, such as a tenth")
	}
	if p.MaxLifetime != 0 && p.MaxLifetime < p.ExpiresIn {
		r.add(Warning, "lifetimes", "%s: maxLifetime (%s) ends every cookie session before expiresIn (%s)", realm, p.MaxLifetime, p.ExpiresIn).
			mend("raise maxLifetime, or set it to 0")
	}
	if limit := min(p.RefreshTokenExpiresIn, p.IdleTimeout); p.AccessTokenExpiresIn >= limit {
		r.add(Warning, "lifetimes", "%s: a token session ends after %s with no refresh, so an app that waits for its access token (%s) to expire is too late",
			realm, limit, p.AccessTokenExpiresIn).
			mend("keep accessTokenExpiresIn well under refreshTokenExpiresIn and idleTimeout")
	}
}

const mailTimeout = 15 * time.Second

func (r *Report) checkMail(ctx context.Context, cfg *config.Config) {
	if cfg.SMTPURL == "" {
		switch {
		case !cfg.Production:
			r.add(OK, "mail", "SMTP_URL is not set, so each mail is a line in the server's log")
		case cfg.Strategy(config.EmailOTP) != nil, cfg.Strategy(config.MagicLink) != nil, cfg.Strategy(config.EmailAndPassword) != nil:
			r.add(Problem, "mail", "SMTP_URL is not set in production, so no code, link or invitation is sent").mend("set SMTP_URL and MAIL_FROM")
		default:
			r.add(Warning, "mail", "SMTP_URL is not set in production, so no invitation is sent").mend("set SMTP_URL and MAIL_FROM")
		}
		return
	}
	mailer, err := mail.New(cfg.MailOptions())
	if err == nil {
		ctx, cancel := context.WithTimeout(ctx, mailTimeout)
		defer cancel()
		err = mailer.Check(ctx)
	}
	if err != nil {
		r.add(Problem, "mail", "mail cannot be sent: %v", err).
			mend("check MAIL_FROM, and the host, port and password in SMTP_URL; percent-encode special characters")
		return
	}
	r.add(OK, "mail", "the mail server accepts a connection with these settings")
}
