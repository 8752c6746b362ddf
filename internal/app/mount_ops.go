package app

func (a *App) mountOps() error { return nil }
