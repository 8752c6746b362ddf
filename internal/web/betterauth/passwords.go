package betterauth

import (
	"cmp"

	"github.com/sojourn/sojourn/internal/signin/emailpassword"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

type passwords struct{ method emailpassword.Method }

// Visit is what sign-up and sign-in both say about the session to open.
type Visit struct {
	RememberMe  *bool  `json:"rememberMe"`
	CallbackURL string `json:"callbackURL"`
}

func (v Visit) transient() bool { return v.RememberMe != nil && !*v.RememberMe }

func (p passwords) signUp(c *web.Call) error {
	var body struct {
		emailpassword.SignUp
		Visit
		Reserved
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	if err := cmp.Or(body.refuse(), c.CheckCallback(body.CallbackURL)); err != nil {
		return err
	}
	req := c.CookieRequest()
	req.Transient = body.transient()
	l, err := p.method.SignUp(c.Context(), body.SignUp, req)
	if err != nil {
		return err
	}
	return c.ReplySignedIn(l)
}

func (p passwords) signIn(c *web.Call) error {
	var body struct {
		Email    string `json:"email"`
		Password string `json:"password"`
		TenantID string `json:"tenantId"`
		Visit
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	if err := c.CheckCallback(body.CallbackURL); err != nil {
		return err
	}
	req := c.CookieRequest()
	req.Transient, req.TenantID = body.transient(), body.TenantID
	l, err := p.method.SignIn(c.Context(), body.Email, body.Password, req)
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
