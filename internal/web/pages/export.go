package pages

import (
	"encoding/csv"
	"encoding/json"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func exportAudit(c *web.Call, a *console) error {
	header := strings.Fields(`at type reason actorType actorId actorEmail userId userEmail userName tenantId tenantName sessionId realm detail id`)
	list := func(page db.Page) ([]audit.Event, value.Text, error) { return a.listEvents(c, page) }
	return export(c, "audit.csv", header, list, func(e audit.Event) []string {
		var detail []byte
		if e.Detail != nil {
			detail, _ = json.Marshal(e.Detail)
		}
		u := a.users[string(e.UserID)]
		return []string{
			e.At.String(), e.Type, string(e.Reason), e.Actor.Type, string(e.Actor.ID), a.users[string(e.Actor.ID)].Email,
			string(e.UserID), u.Email, u.Name, string(e.TenantID), a.tenants[string(e.TenantID)], string(e.SessionID),
			string(e.Realm), string(detail), e.ID,
		}
	})
}

func exportSessions(c *web.Call, a *console) error {
	header := strings.Fields(`id createdAt lastActiveAt expiresAt revokedAt revokeReason userId userEmail userName tenantId tenantName
		kind authMethod platform deviceId userAgent ipAddress place riskScore riskSignals impersonatedBy
		authenticatedAt secondFactor bound`)
	declared := c.Config.Fields.Session
	for _, f := range declared {
		header = append(header, "fields."+f.Name)
	}
	search, err := a.sessionSearch(c)
	if err != nil {
		return err
	}
	if search.tooBroad {
		return fault.Field("the search", "matches over %d users, and an export would miss some: narrow it", searchedUsers)
	}
	list := func(page db.Page) ([]session.Session, value.Text, error) {
		return a.listSessions(c, search.Filter, page)
	}
	return export(c, "sessions.csv", header, list, func(s session.Session) []string {
		u := a.users[s.UserID]
		cells := []string{
			s.ID, s.CreatedAt.String(), s.LastActiveAt.String(), s.ExpiresAt.String(), s.RevokedAt.String(), string(s.RevokeReason),
			s.UserID, u.Email, u.Name, string(s.TenantID), a.tenants[string(s.TenantID)],
			string(s.Kind), s.AuthMethod, s.Platform, string(s.DeviceID), s.UserAgent, s.IPAddress, placeName(s.Place),
			strconv.Itoa(s.Risk.Score), strings.Join(s.Risk.Signals, " "), string(s.ImpersonatedBy),
			s.AuthenticatedAt.String(), strconv.FormatBool(s.SecondFactor), strconv.FormatBool(s.Bound),
		}
		for _, input := range fieldInputs(declared.Read(s.AppFields.Values)) {
			cells = append(cells, input.Text)
		}
		return cells
	})
}

// export streams a whole list as CSV, a page at a time.
func export[T any](c *web.Call, name string, header []string, list func(db.Page) ([]T, value.Text, error), cells func(T) []string) error {
	rows, next, err := list(db.Page{Limit: db.MaxPageSize})
	if err != nil {
		return err
	}
	c.W.Header().Set("Content-Type", "text/csv; charset=utf-8")
	c.W.Header().Set("Content-Disposition", `attachment; filename="`+name+`"`)
	out := csv.NewWriter(c.W)
	_ = out.Write(header) // An error stays until out.Error.
	for {
		_ = http.NewResponseController(c.W).SetWriteDeadline(time.Now().Add(time.Minute))
		for _, row := range rows {
			_ = out.Write(asText(cells(row)))
		}
		if out.Flush(); next == "" || out.Error() != nil {
			return nil
		}
		page, _ := db.ParsePage(strconv.Itoa(db.MaxPageSize), string(next))
		if rows, next, err = list(page); err != nil {
			_, _ = c.Explain(err)
			panic(http.ErrAbortHandler) // a download that fails must not look complete
		}
	}
}

// formula finds where a spreadsheet would begin to calculate: at the start of a
// cell, or of what it takes for one in a country that separates with semicolons.
var formula = regexp.MustCompile(`(^|[;\t\r\n])([\s"]*[-=+@－＝＋＠])`)

func asText(cells []string) []string {
	for i, cell := range cells {
		cells[i] = formula.ReplaceAllString(cell, "$1'$2")
	}
	return cells
}
