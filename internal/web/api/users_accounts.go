package api

import (
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/web"
)

func mountUserAccounts(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /api/v1/users/{id}/accounts", ID: "listUserAccounts", Access: web.GlobalAdmin,
		Summary: "List a user's password and linked providers"}, listUserAccounts)
	web.Handle(g, web.Route{Pattern: "DELETE /api/v1/users/{id}/accounts/{accountId}", ID: "unlinkUserAccount", Access: web.GlobalAdmin,
		Summary: "Remove a user's linked provider or password"}, unlinkUserAccount)
	web.Handle(g, web.Route{Pattern: "DELETE /api/v1/users/{id}/two-factor", ID: "removeSecondFactor", Access: web.GlobalAdmin,
		Summary: "Remove the second factor of a user who has lost it"}, removeSecondFactor)
}

type accountList struct {
	Accounts []sso.Account `json:"accounts"`
}

func listUserAccounts(c *web.Call, in byID) (*accountList, error) {
	u, err := findUser(c, in.ID)
	if err != nil {
		return nil, err
	}
	accounts, err := sso.Accounts(c.Context(), c.DB, u)
	return &accountList{accounts}, err
}

type userAccountInput struct {
	byID
	AccountID string `json:"-" path:"accountId"`
}

func unlinkUserAccount(c *web.Call, in userAccountInput) (web.NoContent, error) {
	u, err := findUser(c, in.ID)
	if err != nil {
		return web.NoContent{}, err
	}
	return web.NoContent{}, c.Methods.SSO.UnlinkAsAdmin(c.Context(), c.Operator.Actor, u.ID, in.AccountID)
}

func removeSecondFactor(c *web.Call, in byID) (*user.User, error) {
	return changeUser(c, in.ID, func(tx *db.Tx, u *user.User) (*user.User, error) {
		return u, c.Accounts.RemoveSecondFactor(c.Context(), tx, c.Operator.Actor, u)
	})
}
