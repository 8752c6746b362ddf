package app

import "github.com/sojourn/sojourn/internal/web/guard"

func (a *App) mountAdopt() error {
	guard.Mount(a.Site)
	return nil
}
