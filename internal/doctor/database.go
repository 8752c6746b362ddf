package doctor

import (
	"context"
	"errors"
	"time"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
)

func (r *Report) checkDatabase(ctx context.Context, a *app.App, openError error) {
	if errors.Is(openError, ErrNoDatabase) {
		r.add(Warning, "database", "%v", openError).
			mend("before the first start, nothing; if it is gone after each restart, keep the data folder on a lasting volume")
		return
	}
	if errors.Is(openError, app.ErrGeoIP) {
		r.add(Skipped, "database", "it was not checked").mend("mend geoip, and run this again")
		return
	}
	if a == nil {
		r.add(Problem, "database", "it cannot be opened: %v", openError).
			mend("check SOJOURN_DATABASE_URL or DATABASE_URL, SOJOURN_DATA and AUTH_SECRET, and that the database is up")
		return
	}
	if err := a.DB.TryWrite(ctx); err != nil {
		r.add(Problem, "database", "it takes no writes, so nobody can sign in and no session slides: %v", err).
			mend("free some disk space, check the permissions, and point DATABASE_URL at the primary and not a replica")
	} else {
		r.add(OK, "database", "it can be read and written: %s", a.DB.Location())
	}
	r.checkDatabaseSetup(ctx, a.DB)
	r.checkSkew("the database's", a.DB.Skew())

	ctx, cancel := context.WithTimeout(ctx, time.Minute) // These read every session.
	defer cancel()
	if err := errors.Join(r.checkSecret(ctx, a), r.checkEnds(ctx, a.Sessions)); err != nil {
		r.add(Problem, "database", "its sessions cannot be counted: %v", err).mend("look at the database's load and log")
	}
}

func (r *Report) checkSkew(other string, skew time.Duration) {
	if skew.Abs() <= db.MaxSkew {
		r.add(OK, "clock", "this machine's clock agrees with %s", other)
		return
	}
	side := "ahead of"
	if skew < 0 {
		side = "behind"
	}
	r.add(Problem, "clock", "this machine's clock is %s %s %s, so a service here misjudges when access tokens expire",
		skew.Abs().Round(time.Second), side, other).
		mend("turn on time synchronization (NTP) on both machines")
}

func (r *Report) checkSecret(ctx context.Context, a *app.App) error {
	unopened, err := a.Sessions.OfOtherSecrets(ctx)
	switch {
	case err != nil:
		return err
	case unopened > 0:
		r.add(Problem, "secret", "the secret has changed or differs between nodes; unexpired sessions that this one does not open: %d", unopened).
			mend("put the old secret back, or keep it as AUTH_SECRET_PREVIOUS; if the change was meant, they expire by themselves")
	default:
		r.add(OK, "secret", "it opens every unexpired session")
	}
	return nil
}

// unwantedEnds lists the reasons for an end that no user asked for, and that a setting or a client's habit can cause.
var unwantedEnds = []struct {
	reason      session.Reason
	cause, mend string
}{
	{session.OverLimit, "were evicted by a later sign-in", "raise maxConcurrentSessions, or stop the client that signs in again and again"},
	{session.TokenReuse, "ended because a spent refresh token came back", "have the app store each new refresh token, and send an Idempotency-Key when it refreshes"},
	{session.SameDevice, "were replaced by a sign-in with the same deviceId", "give each installation a deviceId of its own, and refresh rather than sign in again"},
	{session.IdleTimeout, "were idle for too long", "raise idleTimeout"},
}

// checkEnds warns of a reason that accounts for a fifth of the week's ends, and for more than a handful.
func (r *Report) checkEnds(ctx context.Context, sessions *session.Engine) error {
	census, err := sessions.Census(ctx, 7*value.Day)
	if err != nil {
		return err
	}
	var total int64
	for _, count := range census.Ended {
		total += count
	}
	before := len(*r)
	for _, u := range unwantedEnds {
		if count := census.Ended[u.reason]; count >= 5 && count*5 >= total {
			r.add(Warning, "ends", "of the %d sessions that ended in the last 7 days, %d %s (%s)", total, count, u.cause, u.reason).mend("%s", u.mend)
		}
	}
	if len(*r) == before {
		r.add(OK, "ends", "nothing stands out among the sessions that ended in the last 7 days (%d)", total)
	}
	return nil
}
