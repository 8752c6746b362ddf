package pages

import (
	"net/http"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/membership"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

var invitationPage = parse("entry", "invitation")

func showInvitation(c *web.Call) error {
	if c.Caller.Live == nil && c.Realm.SignUp == config.SignUpOpen {
		return session.ErrNoSession // This leads to the sign-in page, which offers sign-up.
	}
	v := struct {
		entry
		Invitation *org.ReceivedInvitation
		Again      string
		MaySignUp  bool
	}{entry: newEntry(c, "You are invited"), Again: c.R.URL.RequestURI(), MaySignUp: c.Realm.SignUp == config.SignUpInvited}
	if v.Viewer = c.Caller.Live; v.Viewer == nil {
		return invitationPage.render(c, http.StatusOK, v)
	}

	var err error
	v.Invitation, err = c.Memberships.GetReceivedInvitation(c.Context(), c.Caller.Live, membership.InvitationRef{ID: c.Query.Get("id")})
	if err == nil {
		return invitationPage.render(c, http.StatusOK, v)
	}
	refusal := fault.As(err)
	if refusal == nil || refusal.Kind == fault.Unavailable {
		return err
	}
	_, status := c.Explain(refusal)
	v.Title, v.Invitation, v.Problem = "Invitation", nil, sentence(refusal.Message)
	return invitationPage.render(c, status, v)
}
