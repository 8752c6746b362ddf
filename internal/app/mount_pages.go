package app

import (
	"github.com/sojourn/sojourn/internal/web/events"
	"github.com/sojourn/sojourn/internal/web/pages"
)

func (a *App) mountPages() error {
	watcher := a.Sessions.NewWatcher()
	a.inBackground(watcher.Run)
	events.Mount(a.Site, watcher)
	pages.Mount(a.Site, a.Accounts)
	return nil
}
