package doctor

import (
	"context"
	"strings"

	"github.com/sojourn/sojourn/internal/db"
)

// checkDatabaseSetup looks for PostgreSQL privileges and settings that could expose or lose data.
func (r *Report) checkDatabaseSetup(ctx context.Context, database *db.DB) {
	risks, err := database.Risks(ctx)
	if err != nil {
		r.add(Problem, "database", "its privileges and settings cannot be read: %v", err).
			mend("look at the database's log")
		return
	}
	if risks == nil {
		return
	}

	if len(risks.Readers) > 0 {
		r.add(Warning, "privileges", "other roles can read sojourn's tables, which hold addresses and password hashes: %s", strings.Join(risks.Readers, ", ")).
			mend("unless that is meant, revoke the grant on each table, or the membership that gives it")
	} else {
		r.add(OK, "privileges", "only sojourn's role and superusers can read its tables")
	}

	for _, setting := range risks.SettingsOff {
		r.add(Warning, "durability", "%s is off, so a crash can lose sign-ins and bring back sessions that have ended", setting).
			mend("set %s = on, for the server and for sojourn's role and database", setting)
	}
	if risks.AsyncFailover {
		r.add(Warning, "durability", "the URL lists several hosts, but commits wait for no standby, so a failover can bring back sessions that have ended").
			mend("set synchronous_standby_names, and keep synchronous_commit = on")
	}
	if len(risks.SettingsOff) == 0 && !risks.AsyncFailover {
		r.add(OK, "durability", "fsync and synchronous_commit are on")
	}
}
