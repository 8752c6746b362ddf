package api

import (
	"context"
	"net/http"
	"slices"
	"time"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/dpop"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func mountSessions(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /api/v1/sessions", ID: "openSession", Access: web.ServiceKey, Strict: true, Status: http.StatusCreated,
		Summary: "Open a session for a user whom your app has authenticated"}, openSession)
	web.Handle(g, web.Route{Pattern: "GET /api/v1/sessions", ID: "listSessions", Access: web.TenantAdmin,
		Summary: "List sessions"}, listSessions)
	web.Handle(g, web.Route{Pattern: "GET /api/v1/sessions/{id}", ID: "getSessionRecord", Access: web.TenantAdmin,
		Summary: "Get a session with a page of its refresh tokens"}, getSessionRecord)
	web.Handle(g, web.Route{Pattern: "DELETE /api/v1/sessions/{id}", ID: "revokeSession", Access: web.TenantAdmin,
		Summary: "End a session"}, revokeSession)
	web.Handle(g, web.Route{Pattern: "DELETE /api/v1/users/{id}/sessions", ID: "revokeUserSessions", Access: web.TenantAdmin,
		Summary: "End a user's sessions"}, revokeUser)
	web.Handle(g, web.Route{Pattern: "DELETE /api/v1/tenants/{id}/sessions", ID: "revokeTenantSessions", Access: web.TenantAdmin,
		Summary: "End a tenant's sessions"}, revokeTenant)
	web.Handle(g, web.Route{Pattern: "DELETE /api/v1/sessions", ID: "revokeAllSessions", Access: web.GlobalAdmin, Strict: true,
		Summary: "End everyone's sessions"}, revokeEveryone)
}

type openSessionInput struct {
	UserID        string       `json:"userId" required:"true"`
	Kind          session.Kind `json:"kind" required:"true"`
	IPAddress     string       `json:"ipAddress"`
	UserAgent     string       `json:"userAgent"`
	ExpiresAt     value.Time   `json:"expiresAt"`
	SecondFactor  bool         `json:"secondFactor" doc:"Your app has checked a second factor."`
	KeyThumbprint string       `json:"keyThumbprint" doc:"Binds a token session to the key whose DPoP proof your app has checked (RFC 7638)."`
	device
}

type openedCookie struct {
	Session      *session.Session `json:"session"`
	SetCookie    []string         `json:"setCookie" doc:"Set-Cookie lines for the browser."`
	Registration string           `json:"secureSessionRegistration,omitempty" doc:"Send it as the header Secure-Session-Registration, so that the browser binds the session."`
}

// openSession is for an app that keeps its own login. It is not for admins,
// who could otherwise be anyone without the marks of impersonation.
func openSession(c *web.Call, in openSessionInput) (out web.Either[web.Tokens, openedCookie], err error) {
	if err := fault.Required("userId", in.UserID); err != nil {
		return out, err
	}
	if in.KeyThumbprint != "" && (in.Kind != session.Token || !dpop.IsThumbprint(in.KeyThumbprint)) {
		return out, fault.Field("keyThumbprint", "must be the SHA-256 thumbprint of a JWK in base64url, and is only for the kind token")
	}
	req := session.Request{
		Key:   in.KeyThumbprint,
		Realm: realmFilter(c, true), UserID: in.UserID, Kind: in.Kind, Actor: c.Operator.Actor,
		Platform: in.Platform, DeviceID: in.DeviceID, TenantID: in.TenantID,
		IPAddress: in.IPAddress, UserAgent: in.UserAgent, ExpiresAt: in.ExpiresAt,
	}
	if in.SecondFactor {
		req.Proofs = []session.Proof{session.MultiFactor}
	}
	l, err := c.SignIn.OpenExternal(c.Context(), req)
	switch {
	case err != nil:
	case l.Kind == session.Token:
		out.First, err = c.IssueTokens(l)
	default:
		out.Second = &openedCookie{&l.Session, c.SessionCookies(l), c.KeyOffer(l)}
	}
	return out, err
}

type listSessionsInput struct {
	web.Paging
	UserID   string        `query:"userId"`
	TenantID string        `query:"tenantId"`
	State    session.State `query:"state" enum:"active,ended,all"`
}

type sessionPage struct {
	Sessions   []session.Session `json:"sessions"`
	NextCursor value.Text        `json:"nextCursor"`
}

func listSessions(c *web.Call, in listSessionsInput) (*sessionPage, error) {
	page, err := in.Page()
	if err != nil {
		return nil, err
	}
	filter := session.Filter{State: in.State, Realm: realmFilter(c, in.UserID != "" || in.TenantID != "")}
	if filter.Reach, err = c.Operator.Reach(in.TenantID); err != nil {
		return nil, err
	}
	if in.UserID != "" {
		filter.Users = []string{in.UserID}
	}
	sessions, next, err := c.Sessions.List(c.Context(), filter, page)
	return &sessionPage{sessions, next}, err
}

type sessionRecordInput struct {
	byID
	Cursor string `json:"-" query:"cursor" doc:"A nextCursor, for earlier refresh tokens."`
}

func getSessionRecord(c *web.Call, in sessionRecordInput) (*session.Record, error) {
	record, err := getSession(c, in.byID)
	if err != nil {
		return nil, err
	}
	return record, c.Sessions.LoadTokens(c.Context(), record, in.Cursor)
}

// getSession treats a session beyond the operator's reach as one that does not exist.
func getSession(c *web.Call, in byID) (*session.Record, error) {
	record, err := c.Sessions.Get(c.Context(), in.ID)
	if err != nil {
		return nil, err
	}
	reached, err := c.Reaches(&record.Session)
	if err != nil {
		return nil, err
	}
	if !reached || (c.RealmNamed && record.Realm != c.Realm.Name) {
		return nil, session.ErrNotFound
	}
	return record, nil
}

type revoked struct {
	Revoked int `json:"revoked" doc:"How many sessions ended."`
}

func revokeSession(c *web.Call, in byID) (*revoked, error) {
	record, err := getSession(c, in)
	if err != nil {
		return nil, err
	}
	return revoke(c, session.Selection{IDs: []string{record.ID}})
}

func revokeUser(c *web.Call, in byID) (*revoked, error) {
	u, err := findUser(c, in.ID)
	if err != nil {
		return nil, err
	}
	if !c.Operator.Global() {
		if reached, err := reachesUser(c, u); err != nil {
			return nil, err
		} else if !reached {
			return nil, user.ErrNotFound
		}
	}
	return revoke(c, session.Selection{UserID: u.ID, Reach: c.Operator.Tenants, Realm: c.Operator.Realm})
}

// reachesUser reports whether a user is in one of a tenant admin's tenants, or still has a session there.
func reachesUser(c *web.Call, u *user.User) (bool, error) {
	o := c.Operator
	memberships, err := org.Memberships(c.Context(), c.DB, u.ID)
	if err != nil || u.Realm != o.Realm {
		return false, err
	}
	if slices.ContainsFunc(memberships, func(m org.Member) bool { return slices.Contains(o.Tenants, m.TenantID) }) {
		return true, nil
	}
	left, _, err := c.Sessions.List(c.Context(), session.Filter{Users: []string{u.ID}, Reach: o.Tenants}, db.Page{Limit: 1})
	return len(left) > 0, err
}

func revokeTenant(c *web.Call, in byID) (*revoked, error) {
	tenants, err := c.Operator.Reach(in.ID)
	if err != nil {
		return nil, err
	}
	if _, err := org.Get(c.Context(), c.DB, in.ID); err != nil {
		return nil, err
	}
	return revoke(c, session.Selection{Reach: tenants, Realm: realmFilter(c, true)})
}

type revokeEveryoneInput struct {
	All string `json:"-" query:"all" required:"true" enum:"true"`
}

func revokeEveryone(c *web.Call, in revokeEveryoneInput) (*revoked, error) {
	// A filter that was ignored here would sign out far more people than was meant.
	for name := range c.Query {
		if name != "all" && name != "realm" {
			return nil, fault.Field(value.Clip(name, 64), "is not a parameter of this route, which ends everyone's sessions")
		}
	}
	if c.Query.Has("realm") && !c.RealmNamed {
		return nil, fault.Field("realm", "is empty: leave it out to end the sessions of every realm")
	}
	if in.All != "true" {
		return nil, fault.Field("all", "must be true to end everyone's sessions")
	}
	return revoke(c, session.Selection{Everyone: true, Realm: realmFilter(c, true)})
}

func revoke(c *web.Call, which session.Selection) (*revoked, error) {
	// A million sessions take longer than a reply may, and must all end even if the caller gives up.
	_ = http.NewResponseController(c.W).SetWriteDeadline(time.Time{})
	count, err := c.Sessions.EndAll(context.WithoutCancel(c.Context()), which, session.Cause{Reason: session.ManualRevoke, Actor: c.Operator.Actor})
	return &revoked{count}, err
}
