package api

import (
	"cmp"
	"net/url"
	"strings"

	"github.com/go-webauthn/webauthn/protocol"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/signin/emailotp"
	"github.com/sojourn/sojourn/internal/signin/emailpassword"
	"github.com/sojourn/sojourn/internal/signin/magiclink"
	"github.com/sojourn/sojourn/internal/signin/passkey"
	"github.com/sojourn/sojourn/internal/web"
)

func mountLogin(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /api/v1/signup", ID: "signUp", Access: web.Anyone, Fields: web.OwnUserFields,
		Summary: "Create a user with a password, and log in"}, signUp)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/login", ID: "login", Access: web.Anyone,
		Summary: "Log in with a password"}, loginWithPassword)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/login/email-otp/send", ID: "sendLoginCode", Access: web.Anyone,
		Summary: "Mail a code"}, sendCode)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/login/email-otp", ID: "loginCode", Access: web.Anyone,
		Summary: "Log in with a code"}, loginWithCode)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/login/anonymous", ID: "loginAnonymous", Access: web.Anyone,
		Summary: "Log in as a new anonymous user"}, loginAnonymously)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/login/passkey/options", ID: "beginPasskeyLogin", Access: web.Anyone,
		Summary: "Begin to log in with a passkey"}, beginPasskeyLogin)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/login/passkey", ID: "loginPasskey", Access: web.Anyone,
		Summary: "Log in with a passkey"}, loginWithPasskey)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/login/magic-link/send", ID: "sendLoginLink", Access: web.Anyone,
		Summary: "Mail a link that opens the app with a token"}, sendLink)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/login/magic-link", ID: "loginLink", Access: web.Anyone,
		Summary: "Log in with the token of a mailed link"}, loginWithLink)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/login/two-factor", ID: "loginSecondFactor", Access: web.Anyone,
		Summary: "Finish a login that was answered with SECOND_FACTOR_REQUIRED"}, loginWithSecondFactor)
}

// device says where a session is opened.
type device struct {
	Platform string `json:"platform" enum:"web,ios,android,mobile,desktop,other"`
	DeviceID string `json:"deviceId"`
	TenantID string `json:"tenantId"`
}

// loginOptions is the part of a login's body that all methods share.
type loginOptions struct {
	device
	AnonymousToken string `json:"anonymousToken" doc:"The refresh token of an anonymous session, whose user is linked to this one."`
}

func (o loginOptions) request(c *web.Call) session.Request {
	req := c.TokenRequest()
	req.Platform, req.DeviceID, req.TenantID = o.Platform, o.DeviceID, o.TenantID
	if o.AnonymousToken != "" {
		req.Replaces = []string{o.AnonymousToken}
	}
	return req
}

// finishLogin writes the outcome of every method to an app.
func finishLogin(c *web.Call, outcome *signin.Outcome, err error) (*web.Tokens, error) {
	switch {
	case err != nil:
		return nil, err
	case outcome.Challenge != "":
		return nil, errSecondFactor.With("challenge", outcome.Challenge)
	case outcome.Session == nil:
		return nil, signin.ErrNotVerified
	}
	return c.IssueTokens(outcome.Session)
}

var errSecondFactor = fault.Unauthorized.New("SECOND_FACTOR_REQUIRED", "post this challenge and the user's code to /api/v1/login/two-factor")

type secondFactorInput struct {
	Challenge string `json:"challenge" required:"true"`
	Code      string `json:"code" required:"true" doc:"From the authenticator app, or a backup code."`
}

func loginWithSecondFactor(c *web.Call, in secondFactorInput) (*web.Tokens, error) {
	if err := fault.Required("challenge", in.Challenge); err != nil {
		return nil, err
	}
	outcome, err := c.SignIn.AnswerChallenge(c.Context(), signin.Answer{Challenge: in.Challenge, Code: signin.EitherCode(in.Code)}, c.TokenRequest())
	return finishLogin(c, outcome, err)
}

type sendLinkInput struct {
	magiclink.Recipient
	CallbackURL string `json:"callbackURL" required:"true" doc:"The app's link, on a trusted origin. The mail adds ?token= to it."`
}

func sendLink(c *web.Call, in sendLinkInput) (web.Success, error) {
	if err := cmp.Or(fault.Required("callbackURL", in.CallbackURL), c.CheckCallback(in.CallbackURL)); err != nil {
		return web.Success{}, err
	}
	target := in.CallbackURL
	if strings.HasPrefix(target, "/") {
		target = c.Config.BaseURL + target
	}
	link := func(token string) string { return web.WithQuery(target, url.Values{"token": {token}}) }
	return web.Succeeded(c.Methods.MagicLink.Send(c.Context(), in.Recipient, c.Client(), link))
}

type linkLoginInput struct {
	Token string `json:"token" required:"true"`
	loginOptions
}

func loginWithLink(c *web.Call, in linkLoginInput) (*web.Tokens, error) {
	outcome, err := c.Methods.MagicLink.SignIn(c.Context(), in.Token, in.request(c))
	return finishLogin(c, outcome, err)
}

type signUpInput struct {
	emailpassword.SignUp
	loginOptions
}

func signUp(c *web.Call, in signUpInput) (*web.Tokens, error) {
	in.Fields = c.Fields
	outcome, err := c.Methods.Password.SignUp(c.Context(), in.SignUp, in.request(c))
	return finishLogin(c, outcome, err)
}

type passwordLoginInput struct {
	emailpassword.Credentials
	loginOptions
}

func loginWithPassword(c *web.Call, in passwordLoginInput) (*web.Tokens, error) {
	outcome, err := c.Methods.Password.SignIn(c.Context(), in.Credentials, in.request(c))
	return finishLogin(c, outcome, err)
}

type sendCodeInput struct {
	Email string           `json:"email" required:"true"`
	Type  emailotp.Purpose `json:"type" doc:"The default is sign-in."`
}

func sendCode(c *web.Call, in sendCodeInput) (web.Success, error) {
	return web.Succeeded(c.Methods.EmailOTP.Send(c.Context(), cmp.Or(in.Type, emailotp.ForSignIn), in.Email, c.Client()))
}

type codeLoginInput struct {
	emailotp.Form
	loginOptions
}

func loginWithCode(c *web.Call, in codeLoginInput) (*web.Tokens, error) {
	outcome, err := c.Methods.EmailOTP.SignIn(c.Context(), in.Form, in.request(c))
	return finishLogin(c, outcome, err)
}

func loginAnonymously(c *web.Call, in loginOptions) (*web.Tokens, error) {
	outcome, err := c.Methods.Anonymous.SignIn(c.Context(), nil, in.request(c))
	return finishLogin(c, outcome, err)
}

func beginPasskeyLogin(c *web.Call, _ web.None) (*protocol.PublicKeyCredentialRequestOptions, error) {
	return c.Methods.Passkey.BeginSignIn(c.Context(), c.Realm.Name, passkey.AnyApp, c.ClientIP())
}

type passkeyLoginInput struct {
	passkey.Answer
	loginOptions
}

func loginWithPasskey(c *web.Call, in passkeyLoginInput) (*web.Tokens, error) {
	outcome, err := c.Methods.Passkey.SignIn(c.Context(), in.Response, passkey.AnyApp, in.request(c))
	return finishLogin(c, outcome, err)
}
