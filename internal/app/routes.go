package app

import (
	"errors"

	"github.com/sojourn/sojourn/internal/signin/emailpassword"
	"github.com/sojourn/sojourn/internal/web"
	"github.com/sojourn/sojourn/internal/web/api"
	"github.com/sojourn/sojourn/internal/web/betterauth"
)

func (a *App) mount() error {
	a.Site.Route("GET /healthz", healthy)
	a.Site.Route("GET /readyz", ready)
	passwords := emailpassword.Method{Door: a.Door}
	betterauth.Mount(a.Site, passwords)
	api.Mount(a.Site, a.Accounts, passwords)
	return errors.Join(a.mountSignIn(), a.mountContext(), a.mountPages(), a.mountAdopt(), a.mountOps())
}

func healthy(c *web.Call) error {
	return c.OK(struct {
		Status string `json:"status"`
	}{"ok"})
}

func ready(c *web.Call) error {
	if err := c.DB.Ping(c.Context()); err != nil {
		return err
	}
	return healthy(c)
}
