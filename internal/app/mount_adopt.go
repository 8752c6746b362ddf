package app

import (
	"github.com/sojourn/sojourn/internal/web/guard"
	"github.com/sojourn/sojourn/internal/web/openapi"
)

func (a *App) mountAdopt() error {
	guard.Mount(a.Site)
	openapi.Mount(a.Site)
	return nil
}
