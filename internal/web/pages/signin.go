package pages

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

var (
	signInPage = parse("entry", "signin")
	forgotPage = parse("entry", "forgot_password")
	resetPage  = parse("entry", "reset_password")
)

// methods are the ways of signing in that a browser may use.
type methods struct {
	Password, Code, MagicLink, Passkey, Guest bool
	Providers                                 []provider
}

func methodsOf(cfg *config.Config, realm *config.Realm) (m methods) {
	for _, s := range cfg.Strategies {
		if len(s.Platforms) > 0 && !slices.Contains(s.Platforms, policy.Web) {
			continue
		}
		switch s.Type {
		case config.EmailAndPassword:
			m.Password = true
		case config.EmailOTP:
			m.Code = true
		case config.MagicLink:
			m.MagicLink = true
		case config.Passkey:
			m.Passkey = true
		case config.Anonymous:
			m.Guest = realm.SignUp == config.SignUpOpen
		}
		if s.IsProvider() {
			m.Providers = append(m.Providers, provider{ID: s.ID, Name: providerName(s.ID), IsPreset: s.IsPreset()})
		}
	}
	return m
}

// entry is a page on the way in. Each passes on where the visitor wants to go.
type entry struct {
	frame
	methods
	Target     string // where a sign-in leads
	Notice     string
	Problem    string
	SignUpOpen bool
	redirect   string // Target, if the visitor named it
}

func newEntry(c *web.Call, title string) entry {
	e := entry{
		frame: newFrame(c, title, nil), methods: methodsOf(c.Config, c.Realm.Realm), SignUpOpen: c.Realm.SignUp == config.SignUpOpen,
		Notice: endings[session.Reason(c.Query.Get("reason"))].Notice, Problem: problemOf(c),
		redirect: cmp.Or(c.Query.Get("redirect"), c.Query.Get("callbackURL")),
	}
	if c.CheckCallback(e.redirect) != nil {
		e.redirect, e.Notice = "", "The page that sent you here is not on a trusted site, so you will not be taken back to it."
	}
	if e.Target = cmp.Or(e.redirect, c.Config.LandingPath); e.Target == "/account" {
		e.Target = e.Link(e.Target)
	}
	return e
}

// Onward is Link to another such page.
func (e entry) Onward(path string, pairs ...any) string {
	return e.Link(path, append(pairs, "redirect", e.redirect)...)
}

// problems are fixed texts, as anyone can write the error into a link.
var problems = map[string]string{
	"access_denied": "Your provider did not let you in.",
	"account_already_linked_to_different_user": "That account is linked to another user here.",

	"account_not_linked":             "An account with your address exists already. Sign in the way you did before.",
	"banned_user":                    "This account has been deactivated.",
	"email_does_not_match":           "That account has another email address than yours, so it cannot be linked.",
	"email_not_found":                "Your provider did not share an email address.",
	"email_not_verified":             "Verify your address first. Follow the link in your inbox, and then sign in.",
	"invalid_two_factor_cookie":      "The sign-in took too long. Start again.",
	"sso_required":                   "Your organization asks you to sign in through its own provider.",
	"invalid_token":                  "That link has been used or has expired. Ask for a new one.",
	"method_not_allowed_on_platform": "That way of signing in is not allowed in a browser.",
	"provider_logout":                "You were signed out at your provider. Sign in again.",
	"provider_unavailable":           "Your provider is not answering. Try again shortly.",
	"session_limit_exceeded":         "You are signed in on too many devices. Sign out on one of them first.",
	"sign_up_disabled":               "You have no account here, and sign-up is closed. Ask an admin for one.",
	"state_mismatch":                 "The sign-in took too long or began in another browser. Try again.",
	"unable_to_link_account":         "Verify your email address with the provider first, then link it again.",
}

func problemOf(c *web.Call) string {
	code := strings.ToLower(c.Query.Get("error"))
	if code == "" {
		return ""
	}
	return cmp.Or(problems[code], "The sign-in could not be completed. Try again.")
}

func showSignIn(c *web.Call) error {
	e := newEntry(c, "Sign in")
	if c.Query.Has("rejected") {
		e.Notice = "Thank you. Whoever gave your address can no longer use it here."
	}
	if c.Query.Has("reset") {
		e.Notice = "Your password has been changed. Sign in with the new one."
	}
	return showMethods(c, e, false)
}

func showSignUp(c *web.Call) error {
	e := newEntry(c, "Create your account")
	e.Passkey = false // It needs an account first.
	if c.Realm.SignUp == config.SignUpInvited {
		e.Notice = "Sign-up is by invitation. Use the address that yours was sent to."
	} else if !e.SignUpOpen {
		e.methods, e.Notice = methods{}, "Sign-up is closed. Ask an admin for an account."
	}
	return showMethods(c, e, true)
}

func showMethods(c *web.Call, e entry, signUp bool) error {
	caller, err := c.Authenticate()
	switch {
	case fault.Is(err, fault.Unauthorized):
		e.Notice = cmp.Or(e.Notice, endings[session.ReasonOf(err)].Notice)
	case err != nil:
		return err
	case caller.User.IsAnonymous:
		e.Guest = false
	case e.Problem == "":
		c.ShareSessionCookie(caller) // The page that sent them here may be on a host that the cookie does not reach yet.
		return c.Redirect(e.Target)
	}
	chosen := c.Query.Get("method")
	byLink := e.MagicLink && (chosen == "link" || !e.Password && !e.Code)
	byCode := e.Code && !byLink && (chosen == "code" || !e.Password)
	return signInPage.render(c, http.StatusOK, struct {
		entry
		SignUp, ByCode, ByLink, WasAdmin bool
		Path                             string
	}{e, signUp, byCode, byLink, c.Cookie(c.Realm.AdminCookie) != "", strings.TrimPrefix(c.R.URL.Path, e.base)})
}

func showForgotPassword(c *web.Call) error {
	e := newEntry(c, "Reset your password")
	if !e.Password {
		return c.Redirect(e.Onward("/signin"))
	}
	return forgotPage.render(c, http.StatusOK, e)
}

func showResetPassword(c *web.Call) error {
	e, token := newEntry(c, "Choose a new password"), c.Query.Get("token")
	if token == "" {
		return c.Redirect(e.Onward("/forgot-password", "error", "INVALID_TOKEN"))
	}
	return resetPage.render(c, http.StatusOK, struct {
		entry
		Token string
	}{e, token})
}
