package session

import (
	"context"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/risk"
)

// A group is the sessions that are alike in realm, platform, method and in having any risk.
// An index holds each group in order. A list that filters by these reads a page of each
// group that matches, however few of all sessions those are.

// groupKey must stay the same as the expression in the indexes sessions_by_group and ended_sessions_by_group.
const groupKey = `(realm || ' ' || platform || CASE WHEN risk_score > 0 THEN ' 1 ' ELSE ' 0 ' END || auth_method)`

var selectGroups = `WITH RECURSIVE ` + walkGroups("sessions") + `, ` + walkGroups("ended_sessions") + `
	SELECT name FROM (SELECT name FROM of_sessions UNION SELECT name FROM of_ended_sessions) found WHERE name IS NOT NULL`

// walkGroups steps through a table's index from each group to the next. DISTINCT would read every entry.
func walkGroups(table string) string {
	first := `SELECT ` + groupKey + ` FROM ` + table
	return `of_` + table + ` (name) AS (SELECT (` + first + ` ORDER BY 1 LIMIT 1) UNION ALL
		SELECT (` + first + ` WHERE ` + groupKey + ` > previous.name ORDER BY 1 LIMIT 1) FROM of_` + table + ` previous WHERE name IS NOT NULL)`
}

// groupsFor returns the groups that a list should read, or nil if another index serves it as well.
func (e *Engine) groupsFor(ctx context.Context, f Filter) ([]string, error) {
	hasOwnIndex := f.ID != "" || f.Users != nil || f.Reach != nil || f.IPAddress != "" || f.MinRisk >= risk.HighScore
	if hasOwnIndex || f.Realm == "" {
		return nil, nil
	}
	all, err := db.Column[string](ctx, e.db, selectGroups)
	if err != nil {
		return nil, err
	}
	matching := slices.DeleteFunc(slices.Clone(all), func(group string) bool { return !f.matchesGroup(group) })
	switch len(matching) {
	case len(all):
		return nil, nil
	case 0:
		return []string{""}, nil // No session is in this group, and the index says so at once.
	}
	return matching, nil
}

func (f Filter) matchesGroup(group string) bool {
	parts := strings.SplitN(group, " ", 4)
	realm, platform, atRisk, method := parts[0], parts[1], parts[2] == "1", parts[3]
	return f.Realm == realm && (f.Platform == "" || f.Platform == platform) && (f.MinRisk <= 0 || atRisk) && (f.Method == "" || f.Method == method)
}
