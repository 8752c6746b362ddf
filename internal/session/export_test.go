package session

import "context"

// Round polls once, as Run does at each tick.
func (w *Watcher) Round(ctx context.Context) error { return w.round(ctx) }
