package api

import (
	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

func mountServer(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /healthz", ID: "health", Access: web.Anyone,
		Summary: "See that the process is up"}, healthy)
	web.Handle(g, web.Route{Pattern: "GET /readyz", ID: "ready", Access: web.Anyone,
		Summary: "See that the database answers"}, ready)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/setup", ID: "setUp", Access: web.Anyone,
		Summary: "Create the first admin with the token of the printed link, and sign in"}, setUp)
}

type health struct {
	Status string `json:"status"`
}

func healthy(*web.Call, web.None) (health, error) { return health{"ok"}, nil }

func ready(c *web.Call, _ web.None) (health, error) { return health{"ok"}, c.DB.Ping(c.Context()) }

type setUpInput struct {
	Token string `json:"token" required:"true"`
	account.NewUser
}

func setUp(c *web.Call, in setUpInput) (web.Status, error) {
	admin, err := c.Accounts.FinishSetup(c.Context(), in.Token, in.NewUser)
	if err != nil {
		return web.Status{}, err
	}
	req := c.CookieRequest()
	req.Realm, req.UserID, req.Method = admin.Realm, admin.ID, config.EmailAndPassword
	l, err := db.Transact(c.Context(), c.DB, func(tx *db.Tx) (*session.Live, error) { return c.Sessions.Open(c.Context(), tx, req) })
	if err == nil {
		c.SetSessionCookies(l)
	}
	return web.Done(err)
}
