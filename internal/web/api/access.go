package api

import (
	"github.com/sojourn/sojourn/internal/access"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/web"
)

func listAccess(c *web.Call, _ web.Operator) error {
	u, err := namedUser(c, "id")
	if err != nil {
		return err
	}
	assignments, err := access.OfUser(c.Context(), c.DB, u.ID, c.Config.Scope.ScopeTables())
	if err != nil {
		return err
	}
	return c.OK(struct {
		Access []access.Assignment `json:"access"`
	}{assignments})
}

func grantAccess(c *web.Call, o web.Operator) error {
	var granted *access.Assignment
	err := changeAccess(c, func(tx *db.Tx, u *user.User, table, recordID string) (err error) {
		granted, err = access.Grant(c.Context(), tx, o.Actor, u, table, recordID)
		return err
	})
	if err != nil {
		return err
	}
	return c.OK(granted)
}

func revokeAccess(c *web.Call, o web.Operator) error {
	err := changeAccess(c, func(tx *db.Tx, u *user.User, table, recordID string) error {
		return access.Revoke(tx, o.Actor, u, table, recordID)
	})
	if err != nil {
		return err
	}
	return c.NoContent()
}

// changeAccess runs fn on what the path names, with its user locked.
func changeAccess(c *web.Call, fn func(tx *db.Tx, u *user.User, table, recordID string) error) error {
	table := c.R.PathValue("table")
	if err := c.Config.Scope.RequireScopeTable(table); err != nil {
		return err
	}
	named, err := namedUser(c, "id")
	if err != nil {
		return err
	}
	return c.DB.Write(c.Context(), func(tx *db.Tx) error {
		u, err := user.Lock(c.Context(), tx, named.ID)
		if err != nil {
			return err
		}
		return fn(tx, u, table, c.R.PathValue("recordId"))
	})
}
