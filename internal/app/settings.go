package app

import (
	"fmt"
	"net"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/mail"
	"github.com/sojourn/sojourn/internal/signin/sso"
)

// CheckSettings finds what Start would refuse, without the database. Call it before
// Open, which may upgrade the database beyond what the previous release can read.
func CheckSettings(cfg *config.Config) error {
	mailer, err := mail.New(cfg.MailOptions())
	if err != nil {
		return err
	}
	mailer.Close()
	if _, err := sso.NewProviders(cfg.Strategies); err != nil {
		return err
	}
	if cfg.MetricsListen == "" {
		return nil
	}
	listener, err := net.Listen("tcp", cfg.MetricsListen)
	if err != nil {
		return fmt.Errorf("METRICS_LISTEN: %w", err)
	}
	return listener.Close()
}
