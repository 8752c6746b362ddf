package pages

import (
	"net/http"

	"github.com/sojourn/sojourn/internal/web"
)

var setupPage = parse("entry", "setup")

// showSetup serves the link that creates the first admin.
func showSetup(c *web.Call) error {
	token := c.Query.Get("token")
	if err := c.Accounts.CheckSetup(c.Context(), token); err != nil {
		return err
	}
	return setupPage.render(c, http.StatusOK, struct {
		frame
		Token string
	}{newFrame(c, "Create the first admin", nil), token})
}
