package webhook

import "github.com/sojourn/sojourn/internal/value"

// retryFor is how long a delivery is retried, counted from when it was queued.
const retryFor = 3 * value.Day

// pauses holds the wait after each failure. The last one repeats.
var pauses = []value.Duration{
	5 * value.Second, 30 * value.Second, 2 * value.Minute, 10 * value.Minute, 30 * value.Minute,
	value.Hour, 2 * value.Hour, 4 * value.Hour, 8 * value.Hour, 12 * value.Hour,
}

// nextTry returns when to retry a delivery that has just failed, or zero to give it up.
func nextTry(queuedAt, now value.Time, failures int) value.Time {
	last := queuedAt.Add(retryFor)
	if now >= last {
		return 0
	}
	return min(now.Add(pauses[min(failures, len(pauses))-1]), last)
}
