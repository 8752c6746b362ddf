package app

func (a *App) mountPages() error { return nil }
