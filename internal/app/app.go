// Package app wires the server together. The root package, the commands and the tests all start here.
package app

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/mail"
	"github.com/sojourn/sojourn/internal/notice"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/password"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/risk"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/token"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/web"
)

// App is one node.
type App struct {
	web.Services
	Site    *web.Site    // nil until Start
	Handler http.Handler // Site, and the metrics around it

	mailError error // It stops a server. A command works without mail.

	closers []func() error
	close   func() error
}

// SecretFile returns where the generated secret is kept if the config has none.
func SecretFile(cfg *config.Config) string { return filepath.Join(cfg.DataDir, "secret") }

// Open connects to the database, which is all that a command needs. It serves
// nothing and runs nothing in the background. A now that is not nil replaces the database's clock.
func Open(ctx context.Context, cfg *config.Config, now func() time.Time) (*App, error) {
	a := &App{Services: web.Services{Config: cfg, Log: cfg.Logger}}
	a.close = sync.OnceValue(a.runClosers)
	if err := a.open(ctx, now); err != nil {
		return nil, errors.Join(err, a.Close())
	}
	return a, nil
}

// ErrGeoIP marks a failure of Open that lies with the geoip file, and not with the database.
var ErrGeoIP = errors.New("geoip")

func (a *App) open(ctx context.Context, now func() time.Time) (err error) {
	cfg := a.Config
	var geoIP *risk.GeoIP
	if cfg.GeoIP != "" {
		if geoIP, err = risk.OpenGeoIP(cfg.GeoIP); err != nil {
			return fmt.Errorf("%w: %w", ErrGeoIP, err)
		}
		a.onClose(geoIP.Close)
		if err := geoIP.CheckLayout(); err != nil {
			a.Log.Warn("geoip gives sessions no place", "error", err)
		}
	}
	current := cfg.Secret
	if current == "" {
		if current, err = secret.LoadOrCreate(SecretFile(cfg)); err != nil {
			return err
		}
	}
	a.Secrets = secret.NewKeyring(current, cfg.PreviousSecret)
	if a.DB, err = openDatabase(ctx, cfg, now); err != nil {
		return err
	}
	a.onClose(a.DB.Close)
	if err := user.FillEmailKeys(ctx, a.DB); err != nil { // A full disk must not stop the start. The sweep tries again.
		a.Log.Warn("some users are found only by the exact spelling of their address for now", "error", err)
	}

	policies, audiences := map[string]policy.Policy{}, map[string]string{}
	for _, realm := range cfg.Realms {
		policies[realm.Name], audiences[realm.Name] = realm.Policy, realm.Audience
	}
	a.Sessions = session.New(session.Options{
		DB: a.DB, Secrets: a.Secrets, Policies: policies, GeoIP: geoIP, Log: a.Log,
		LimitRefreshes: cfg.RateLimit, LongRefreshTokens: cfg.Strict, BindingRefresh: cfg.BindingRefresh,
		OwnerLimit: org.OwnerLimit(cfg.OrganizationLimit),
	})
	a.Tokens = token.NewIssuer(a.DB, a.Secrets, a.Sessions, cfg.BaseURL, audiences)
	a.Tokens.Claimed = field.Declared{User: cfg.Fields.User.Claims(), Session: cfg.Fields.Session.Claims()}
	var mailer *mail.Mailer
	if mailer, a.mailError = mail.New(cfg.MailOptions()); mailer != nil {
		mailer.Connect(a.DB, a.Secrets)
	}
	limiter := ratelimit.New(a.DB, a.Secrets.Current(), cfg.RateLimit)
	notices := &notice.Sender{Config: cfg, Mailer: mailer, Limiter: limiter}
	a.Accounts = &account.Service{DB: a.DB, Sessions: a.Sessions, Hasher: password.NewHasher(), Roles: cfg.Roles, Notices: notices, Fields: cfg.Fields.User}
	a.SignIn = &signin.Service{
		Config: cfg, DB: a.DB, Secrets: a.Secrets, Sessions: a.Sessions, Accounts: a.Accounts, Limiter: limiter, Mailer: mailer, Notices: notices,
	}
	return a.openEventReaders()
}

// onClose adds to what Close does, in reverse order.
func (a *App) onClose(closer func() error) { a.closers = append(a.closers, closer) }

// inBackground runs work until Close, which cancels its context and waits for it.
func (a *App) inBackground(work func(context.Context)) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { work(ctx) })
	a.onClose(func() error {
		cancel()
		running.Wait()
		return nil
	})
}

// Close stops everything that Open and Start began. It may be called again.
func (a *App) Close() error { return a.close() }

func (a *App) runClosers() (err error) {
	for _, closer := range slices.Backward(a.closers) {
		err = errors.Join(err, closer())
	}
	return err
}
