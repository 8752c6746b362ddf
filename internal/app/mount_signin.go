package app

func (a *App) mountSignIn() error { return nil }
