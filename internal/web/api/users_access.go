package api

import (
	"github.com/sojourn/sojourn/internal/access"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/web"
)

func mountAssignments(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /api/v1/users/{id}/access", ID: "listAccess", Access: web.GlobalAdmin,
		Summary: "List a user's assignments"}, listAccess)
	web.Handle(g, web.Route{Pattern: "PUT /api/v1/users/{id}/access/{table}/{recordId}", ID: "grantAccess", Access: web.GlobalAdmin,
		Summary: "Assign a user to a record"}, grantAccess)
	web.Handle(g, web.Route{Pattern: "DELETE /api/v1/users/{id}/access/{table}/{recordId}", ID: "revokeAccess", Access: web.GlobalAdmin,
		Summary: "Withdraw an assignment"}, revokeAccess)
}

type assignmentList struct {
	Access []access.Assignment `json:"access"`
}

func listAccess(c *web.Call, in byID) (*assignmentList, error) {
	u, err := findUser(c, in.ID)
	if err != nil {
		return nil, err
	}
	assignments, err := access.OfUser(c.Context(), c.DB, u.ID, c.Config.Scope.ScopeTables())
	return &assignmentList{assignments}, err
}

type assignmentPath struct {
	UserID   string `path:"id"`
	Table    string `path:"table"`
	RecordID string `path:"recordId"`
}

func grantAccess(c *web.Call, in assignmentPath) (*access.Assignment, error) {
	if err := c.Config.Scope.RequireScopeTable(in.Table); err != nil {
		return nil, err
	}
	return changeUser(c, in.UserID, func(tx *db.Tx, u *user.User) (*access.Assignment, error) {
		return access.Grant(c.Context(), tx, c.Operator.Actor, u, in.Table, in.RecordID)
	})
}

func revokeAccess(c *web.Call, in assignmentPath) (web.NoContent, error) {
	if err := c.Config.Scope.RequireScopeTable(in.Table); err != nil {
		return web.NoContent{}, err
	}
	return changeUser(c, in.UserID, func(tx *db.Tx, u *user.User) (web.NoContent, error) {
		return web.NoContent{}, access.Revoke(tx, c.Operator.Actor, u, in.Table, in.RecordID)
	})
}
