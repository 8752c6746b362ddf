// Package signin holds what all ways of signing in share. Each way is a package
// below it, which hands what it has proved to Service.Complete.
package signin

import (
	"context"
	"encoding/json"

	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/mail"
	"github.com/sojourn/sojourn/internal/notice"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Service is what every method needs in order to let someone in.
type Service struct {
	Config   *config.Config
	DB       *db.DB
	Sessions *session.Engine
	Accounts *account.Service
	Limiter  *ratelimit.Limiter
	Secrets  secret.Keyring
	Mailer   *mail.Mailer
	Notices  *notice.Sender

	// SaveLink stores a Proof's Link once the second factor has been given.
	SaveLink func(ctx context.Context, tx *db.Tx, u *user.User, link json.RawMessage) error
}

// Strategy returns a method's settings, or an error that says how to turn it on.
func (s *Service) Strategy(kind string) (*config.Strategy, error) {
	if strategy := s.Config.Strategy(kind); strategy != nil {
		return strategy, nil
	}
	return nil, fault.Invalid.New("METHOD_DISABLED", "%s is turned off: add {type: %s} to auth.strategies in the config file", kind, kind)
}

// Begin marks req as a sign-in by a method, and refuses it if that method is
// off or not allowed on its platform. It comes before any proof is looked at.
func (s *Service) Begin(kind string, req *session.Request) error {
	strategy, err := s.Strategy(kind)
	if err != nil {
		return err
	}
	return BeginWith(strategy, req)
}

// BeginWith is Begin for a strategy that is known to be on.
func BeginWith(strategy *config.Strategy, req *session.Request) error {
	req.Method, req.Platforms = strategy.Type, strategy.Platforms
	return req.Validate()
}

// RequireProvider refuses an address whose domain must sign in through an identity
// provider, unless providerID is that one. For other methods, providerID is empty.
func (s *Service) RequireProvider(email, providerID string) error {
	required := s.Config.RequiredProvider(input.EmailDomain(email))
	if required == "" || required == providerID {
		return nil
	}
	return fault.Forbidden.New("SSO_REQUIRED", "this address signs in through its organization's identity provider, %s", required).With("providerId", required)
}

// AllowsPassword reports whether a password can sign an address in.
func (s *Service) AllowsPassword(email string) bool {
	return s.Config.Strategy(config.EmailAndPassword) != nil && s.RequireProvider(email, "") == nil
}

var startsByIP = ratelimit.Rule{Name: "challenge by address", Max: 300, Window: value.Minute}

// AllowStart bounds the passkey and provider sign-ins that one client can start, as each stores a ticket.
func (s *Service) AllowStart(ctx context.Context, ip string) error {
	return s.Limiter.Hit(ctx, startsByIP.IP(ip))
}
