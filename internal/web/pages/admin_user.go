package pages

import (
	"encoding/json"
	"net/http"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin/passkey"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

var userPage = parse("admin", "user")

// shownEvents is how much of a user's history their page has. The audit log has the rest.
const shownEvents = 15

type userView struct {
	*console
	Account     *user.User
	Fields      []fieldInput
	Sessions    []session.Session
	HasPassword bool
	Passkeys    []passkey.Passkey
	Links       []linkedAccount
	Memberships []org.Member
	Events      []audit.Event
}

// fieldInput is one of the app's own fields, as a form shows it.
type fieldInput struct {
	Name string
	Type field.Type
	Text string // empty for null
}

func fieldInputs(entries []field.Entry) []fieldInput {
	inputs := make([]fieldInput, len(entries))
	for i, entry := range entries {
		inputs[i] = fieldInput{Name: entry.Name, Type: entry.Type}
		// A string or date is decoded, and null leaves the text empty. Numbers and booleans are shown as JSON has them.
		if json.Unmarshal(entry.JSON, &inputs[i].Text) != nil {
			inputs[i].Text = string(entry.JSON)
		}
	}
	return inputs
}

func showUser(c *web.Call, a *console) error {
	ctx := c.Context()
	u, err := user.Get(ctx, c.DB, c.R.PathValue("id"))
	if err != nil {
		return err
	}
	a.Section, a.Title, a.Realm = "users", personName(*u), u.Realm
	v := userView{console: a, Account: u, Fields: fieldInputs(c.Config.Fields.User.Read(u.AppFields.Values))}
	if v.Sessions, err = c.Sessions.OfUser(ctx, u.ID); err != nil {
		return err
	}
	if v.HasPassword, err = c.Methods.Password.HasPassword(ctx, u); err != nil {
		return err
	}
	if v.Passkeys, err = passkey.List(ctx, c.DB, u.ID); err != nil {
		return err
	}
	if v.Links, err = linkedAccounts(c, u, nil); err != nil {
		return err
	}
	if v.Memberships, err = org.Memberships(ctx, c.DB, u.ID); err != nil {
		return err
	}
	if v.Events, _, err = audit.List(ctx, c.DB, audit.Filter{UserID: u.ID}, db.Page{Limit: shownEvents}); err != nil {
		return err
	}
	m := mentionsIn(v.Events)
	for _, membership := range v.Memberships {
		m.add(value.Text(membership.TenantID))
	}
	if err := a.lookUp(c, m); err != nil {
		return err
	}
	return userPage.render(c, http.StatusOK, v)
}
