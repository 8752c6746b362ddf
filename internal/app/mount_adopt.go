package app

func (a *App) mountAdopt() error { return nil }
