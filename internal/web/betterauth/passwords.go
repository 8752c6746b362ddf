package betterauth

import (
	"cmp"

	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin/emailpassword"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func mountPasswords(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /sign-up/email", ID: "signUpEmail", Access: web.Anyone, Fields: web.OwnUserFields, AcceptsForm: true,
		Summary: "Create a user with a password, and sign in"}, signUp)
	web.Handle(g, web.Route{Pattern: "POST /sign-in/email", ID: "signInEmail", Access: web.Anyone, AcceptsForm: true,
		Summary: "Sign in with a password"}, signInWithPassword)
	web.Handle(g, web.Route{Pattern: "POST /change-password", ID: "changePassword", Access: web.Owner.FreshIfStrict(),
		Summary: "Change one's password"}, changePassword)
	web.Handle(g, web.Route{Pattern: "POST /verify-password", ID: "verifyPassword", Access: web.Owner,
		Summary: "Check one's password, without making the session fresh"}, verifyPassword)
}

type signUpInput struct {
	emailpassword.SignUp
	sessionOptions
	reservedFields
	callback
}

func signUp(c *web.Call, in signUpInput) (none signInReply[signedIn], err error) {
	if err := cmp.Or(in.refuse(), c.CheckCallback(in.CallbackURL)); err != nil {
		return none, err
	}
	in.Fields = c.Fields
	outcome, err := c.Methods.Password.SignUp(c.Context(), in.SignUp, in.requestLeadingTo(c, in.callback))
	return finishSignIn(c, outcome, err, signedInAs)
}

type passwordSignInInput struct {
	emailpassword.Credentials
	sessionOptions
	callback
}

type signedInWithRedirect struct {
	signedIn
	Redirect bool   `json:"redirect"`
	URL      string `json:"url,omitempty"`
}

func signInWithPassword(c *web.Call, in passwordSignInInput) (none signInReply[signedInWithRedirect], err error) {
	if err := c.CheckCallback(in.CallbackURL); err != nil {
		return none, err
	}
	outcome, err := c.Methods.Password.SignIn(c.Context(), in.Credentials, in.requestLeadingTo(c, in.callback))
	return finishSignIn(c, outcome, err, func(l *session.Live) *signedInWithRedirect {
		if in.CallbackURL != "" {
			c.W.Header().Set("Location", in.CallbackURL)
		}
		return &signedInWithRedirect{*signedInAs(l), in.CallbackURL != "", in.CallbackURL}
	})
}

type passwordChanged struct {
	Token value.Text `json:"token" doc:"The session's new bearer credential, if it has one."`
	User  *user.User `json:"user"`
}

func changePassword(c *web.Call, in emailpassword.Change) (*passwordChanged, error) {
	caller := c.SignedInCaller()
	// Better Auth gives a new token to any client that asks for its other sessions to end.
	caller.NewToken = caller.NewToken || (in.RevokeOtherSessions != nil && *in.RevokeOtherSessions)
	l, err := c.Methods.Password.Change(c.Context(), caller, in)
	if err := renewSession(c, l, err); err != nil {
		return nil, err
	}
	return &passwordChanged{value.Text(l.Credential), &l.User}, nil
}

// ownPassword confirms a change.
type ownPassword struct {
	Password string `json:"password" doc:"A user who has none needs a fresh session instead."`
}

type verifyPasswordInput struct {
	Password string `json:"password" required:"true"`
}

func verifyPassword(c *web.Call, in verifyPasswordInput) (web.Status, error) {
	return web.Done(c.Methods.Password.Verify(c.Context(), c.SignedInCaller(), in.Password))
}
