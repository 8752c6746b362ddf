package app

func (a *App) mountContext() error { return nil }
