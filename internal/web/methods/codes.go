package methods

import (
	"github.com/sojourn/sojourn/internal/signin/emailotp"
	"github.com/sojourn/sojourn/internal/web"
)

type codes struct{ method emailotp.Method }

func (h codes) mount(site *web.Site) {
	site.Auth("POST /email-otp/send-verification-otp", h.send(""))
	site.Auth("POST /email-otp/request-password-reset", h.send(emailotp.ForReset))
	site.Auth("POST /email-otp/check-verification-otp", h.check)
	site.Auth("POST /email-otp/verify-email", h.verify)
	site.Auth("POST /email-otp/reset-password", h.reset)
	site.Auth("POST /sign-in/email-otp", h.signIn)
	site.Route("POST /api/v1/login/email-otp/send", h.send(emailotp.ForSignIn))
	site.Route("POST /api/v1/login/email-otp", h.login)
}

// send serves a request for a code, whose type defaults to the route's own.
func (h codes) send(purpose emailotp.Purpose) web.Handler {
	return func(c *web.Call) error {
		body := struct {
			Email string           `json:"email"`
			Type  emailotp.Purpose `json:"type"`
		}{Type: purpose}
		if err := c.Decode(&body); err != nil {
			return err
		}
		if err := h.method.Send(c.Context(), body.Type, c.Realm.Name, body.Email, c.ClientIP()); err != nil {
			return err
		}
		return c.OK(web.Success)
	}
}

// guessBody is what the routes that take a code and open no session are sent.
type guessBody struct {
	emailotp.Guess
	Type     emailotp.Purpose `json:"type"`
	Password string           `json:"password"`
}

func decodeGuess(c *web.Call) (guessBody, error) {
	body := guessBody{Guess: emailotp.Guess{Realm: c.Realm.Name, IPAddress: c.ClientIP()}}
	err := c.Decode(&body)
	return body, err
}

func (h codes) check(c *web.Call) error {
	body, err := decodeGuess(c)
	if err != nil {
		return err
	}
	if err := h.method.Check(c.Context(), body.Type, body.Guess); err != nil {
		return err
	}
	return c.OK(web.Success)
}

func (h codes) verify(c *web.Call) error {
	body, err := decodeGuess(c)
	if err != nil {
		return err
	}
	caller, err := c.MaybeCaller()
	if err != nil {
		return err
	}
	u, err := h.method.Verify(c.Context(), body.Guess, caller.Live)
	if err != nil {
		return err
	}
	return c.OK(verified{Status: true, User: u})
}

func (h codes) reset(c *web.Call) error {
	body, err := decodeGuess(c)
	if err != nil {
		return err
	}
	if err := h.method.Reset(c.Context(), body.Guess, body.Password); err != nil {
		return err
	}
	return c.OK(web.Success)
}

func (h codes) signIn(c *web.Call) error {
	var body struct {
		emailotp.Form
		web.Visit
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	l, err := h.method.SignIn(c.Context(), body.Form, body.Request(c))
	if err != nil {
		return err
	}
	return c.ReplySignedIn(l)
}

func (h codes) login(c *web.Call) error {
	var body struct {
		emailotp.Form
		web.Device
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	l, err := h.method.SignIn(c.Context(), body.Form, c.TokenRequest(body.Device))
	return replyTokens(c, l, err)
}
