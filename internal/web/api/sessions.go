package api

import (
	"context"
	"net/http"
	"slices"
	"time"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

// openSession is for an app that keeps its own login. It is not for admins,
// who could otherwise be anyone without the marks of impersonation.
func openSession(c *web.Call, o web.Operator) error {
	if o.Actor != audit.Service {
		return fault.Forbidden.New("FORBIDDEN", "only the service key can open a session for a user")
	}
	var body struct {
		UserID    string       `json:"userId"`
		Kind      session.Kind `json:"kind"`
		IPAddress string       `json:"ipAddress"`
		UserAgent string       `json:"userAgent"`
		ExpiresAt value.Time   `json:"expiresAt"`
		Platform  string       `json:"platform"`
		DeviceID  string       `json:"deviceId"`
		TenantID  string       `json:"tenantId"`
	}
	if err := c.DecodeStrict(&body); err != nil {
		return err
	}
	if err := fault.Required("userId", body.UserID); err != nil {
		return err
	}
	req := session.Request{
		Realm: realmFilter(c, o, true), UserID: body.UserID, Kind: body.Kind, Method: session.MethodExternal, Actor: o.Actor,
		Platform: body.Platform, DeviceID: body.DeviceID, TenantID: body.TenantID,
		IPAddress: body.IPAddress, UserAgent: body.UserAgent, ExpiresAt: body.ExpiresAt,
	}
	l, err := db.Transact(c.Context(), c.DB, func(tx *db.Tx) (*session.Live, error) { return c.Sessions.Open(c.Context(), tx, req) })
	if err != nil {
		return err
	}
	if l.Kind == session.Token {
		return c.ReplyTokens(http.StatusCreated, l)
	}
	return c.JSON(http.StatusCreated, struct {
		Session   *session.Session `json:"session"`
		SetCookie []string         `json:"setCookie"`
	}{&l.Session, c.SessionCookies(l)})
}

func listSessions(c *web.Call, o web.Operator) error {
	page, err := c.Page()
	if err != nil {
		return err
	}
	userID, tenantID := c.Query.Get("userId"), c.Query.Get("tenantId")
	filter := session.Filter{State: session.State(c.Query.Get("state")), Realm: realmFilter(c, o, userID != "" || tenantID != "")}
	if filter.Tenants, err = o.Reach(tenantID); err != nil {
		return err
	}
	if userID != "" {
		filter.Users = []string{userID}
	}
	sessions, next, err := c.Sessions.List(c.Context(), filter, page)
	if err != nil {
		return err
	}
	return c.OK(struct {
		Sessions   []session.Session `json:"sessions"`
		NextCursor value.Text        `json:"nextCursor"`
	}{sessions, next})
}

// namedSession treats a session beyond the operator's reach as one that does not exist.
func namedSession(c *web.Call, o web.Operator) (*session.Record, error) {
	record, err := c.Sessions.Get(c.Context(), c.R.PathValue("id"))
	if err == nil && (!o.Sees(&record.Session) || (c.RealmNamed && record.Realm != c.Realm.Name)) {
		return nil, session.ErrNotFound
	}
	return record, err
}

func getSession(c *web.Call, o web.Operator) error {
	record, err := namedSession(c, o)
	if err != nil {
		return err
	}
	return c.OK(record)
}

func revokeSession(c *web.Call, o web.Operator) error {
	record, err := namedSession(c, o)
	if err != nil {
		return err
	}
	return revoke(c, o, session.Selection{IDs: []string{record.ID}})
}

func revokeUser(c *web.Call, o web.Operator) error {
	u, err := namedUser(c, "id")
	if err != nil {
		return err
	}
	if !o.Global() {
		if known, err := knows(c, o, u); err != nil {
			return err
		} else if !known {
			return user.ErrNotFound
		}
	}
	return revoke(c, o, session.Selection{UserID: u.ID, Tenants: o.Tenants, Realm: o.Realm})
}

// knows reports whether a user is in one of a tenant admin's tenants, or still has a session there.
func knows(c *web.Call, o web.Operator, u *user.User) (bool, error) {
	memberships, err := org.Memberships(c.Context(), c.DB, u.ID)
	if err != nil || u.Realm != o.Realm {
		return false, err
	}
	if slices.ContainsFunc(memberships, func(m org.Member) bool { return slices.Contains(o.Tenants, m.TenantID) }) {
		return true, nil
	}
	left, _, err := c.Sessions.List(c.Context(), session.Filter{Users: []string{u.ID}, Tenants: o.Tenants}, db.Page{Limit: 1})
	return len(left) > 0, err
}

func revokeTenant(c *web.Call, o web.Operator) error {
	tenants, err := o.Reach(c.R.PathValue("id"))
	if err != nil {
		return err
	}
	if _, err := org.Get(c.Context(), c.DB, tenants[0]); err != nil {
		return err
	}
	return revoke(c, o, session.Selection{Tenants: tenants, Realm: realmFilter(c, o, true)})
}

func revokeEveryone(c *web.Call, o web.Operator) error {
	// A filter that went unheeded here would sign out far more people than was meant.
	for name := range c.Query {
		if name != "all" && name != "realm" {
			return fault.Field(value.Clip(name, 64), "is not a parameter of this route, which ends everyone's sessions")
		}
	}
	if c.Query.Has("realm") && !c.RealmNamed {
		return fault.Field("realm", "is empty: leave it out to end the sessions of every realm")
	}
	if err := c.DecodeStrict(&struct{}{}); err != nil {
		return err
	}
	if c.Query.Get("all") != "true" {
		return fault.Field("all", "must be true to end everyone's sessions")
	}
	return revoke(c, o, session.Selection{Everyone: true, Realm: realmFilter(c, o, true)})
}

func revoke(c *web.Call, o web.Operator, which session.Selection) error {
	// A million sessions take longer than a reply may, and must all end even if the caller gives up.
	_ = http.NewResponseController(c.W).SetWriteDeadline(time.Time{})
	count, err := c.Sessions.EndAll(context.WithoutCancel(c.Context()), which, session.Cause{Reason: session.ManualRevoke, Actor: o.Actor})
	if err != nil {
		return err
	}
	return c.OK(struct {
		Revoked int `json:"revoked"`
	}{count})
}
