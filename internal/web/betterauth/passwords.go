package betterauth

import (
	"cmp"

	"github.com/sojourn/sojourn/internal/signin/emailpassword"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

type passwords struct{ method emailpassword.Method }

func (p passwords) signUp(c *web.Call) error {
	var body struct {
		emailpassword.SignUp
		web.Visit
		Reserved
		CallbackURL string `json:"callbackURL"`
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	if err := cmp.Or(body.refuse(), c.CheckCallback(body.CallbackURL)); err != nil {
		return err
	}
	l, err := p.method.SignUp(c.Context(), body.SignUp, body.Request(c))
	if err != nil {
		return err
	}
	return c.ReplySignedIn(l)
}

func (p passwords) signIn(c *web.Call) error {
	var body struct {
		Email       string `json:"email"`
		Password    string `json:"password"`
		CallbackURL string `json:"callbackURL"`
		web.Visit
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	if err := c.CheckCallback(body.CallbackURL); err != nil {
		return err
	}
	l, err := p.method.SignIn(c.Context(), body.Email, body.Password, body.Request(c))
	if err != nil {
		return err
	}
	c.GrantCookie(l)
	if body.CallbackURL != "" {
		c.W.Header().Set("Location", body.CallbackURL)
	}
	return c.OK(struct {
		web.SignedIn
		Redirect bool   `json:"redirect"`
		URL      string `json:"url,omitempty"`
	}{web.SignedIn{Token: l.Credential, User: &l.User}, body.CallbackURL != "", body.CallbackURL})
}

func (p passwords) change(c *web.Call, caller web.Caller) error {
	var body emailpassword.Change
	if err := c.Decode(&body); err != nil {
		return err
	}
	l, err := p.method.Change(c.Context(), caller.Live, body, c.ClientIP())
	if err != nil {
		return err
	}
	if l.Credential != "" {
		c.GrantCookie(l)
	}
	return c.OK(struct {
		Token value.Text `json:"token"`
		User  *user.User `json:"user"`
	}{value.Text(l.Credential), &l.User})
}
