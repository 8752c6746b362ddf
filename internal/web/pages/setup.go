package pages

import (
	"net/http"

	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

var setupPage = parse("door", "setup")

// setup serves the link that creates the first admin.
type setup struct{ accounts *account.Service }

func (s setup) show(c *web.Call) error {
	token := c.Query.Get("token")
	if err := s.accounts.CheckSetup(c.Context(), token); err != nil {
		return err
	}
	return setupPage.render(c, http.StatusOK, struct {
		frame
		Token string
	}{newFrame(c, "Create the first admin", nil), token})
}

// finish also signs the new admin in.
func (s setup) finish(c *web.Call) error {
	var body struct {
		Token string `json:"token"`
		account.NewUser
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	admin, err := s.accounts.FinishSetup(c.Context(), body.Token, body.NewUser)
	if err != nil {
		return err
	}
	req := c.CookieRequest()
	req.Realm, req.UserID, req.Method = admin.Realm, admin.ID, config.EmailAndPassword
	l, err := db.Transact(c.Context(), c.DB, func(tx *db.Tx) (*session.Live, error) { return c.Sessions.Open(c.Context(), tx, req) })
	if err != nil {
		return err
	}
	c.SetSessionCookies(l)
	return c.OK(web.Status)
}
