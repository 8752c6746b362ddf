package betterauth

import (
	"encoding/json"
	"slices"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func mountReauthenticate(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /reauthenticate", ID: "reauthenticate", Access: web.Owner.WithoutGuests(),
		Summary: "Prove again who one is, in the same session"}, reauthenticate)
}

// reauthenticateInput holds exactly one proof.
type reauthenticateInput struct {
	Password string          `json:"password"`
	Code     string          `json:"code" doc:"From the authenticator app, or a backup code."`
	Passkey  json.RawMessage `json:"passkey" doc:"The answer to passkey/generate-authenticate-options, or without cookies to /api/v1/login/passkey/options."`
	OTP      string          `json:"otp" doc:"A sign-in code that was mailed to the user."`
	Provider string          `json:"provider" doc:"The id of a linked identity provider. The reply is where to send the browser."`
	redirectOptions
}

var errOneProof = fault.Invalid.New("VALIDATION_ERROR", "send exactly one of password, code, passkey, otp and provider")

type reauthenticated struct {
	Status  bool            `json:"status"`
	Token   value.Text      `json:"token" doc:"The session's bearer credential, if it has a new one."`
	Session web.SessionView `json:"session"`
	User    *user.User      `json:"user"`
}

func reauthenticate(c *web.Call, in reauthenticateInput) (out web.Either[reauthenticated, providerAddress], err error) {
	if string(in.Passkey) == "null" {
		in.Passkey = nil
	}
	given := slices.DeleteFunc([]string{in.Password, in.Code, string(in.Passkey), in.OTP, in.Provider}, func(proof string) bool { return proof == "" })
	if len(given) != 1 {
		return out, errOneProof
	}

	var l *session.Live
	switch ctx, caller := c.Context(), c.SignedInCaller(); {
	case in.Provider != "":
		to := web.ProviderChoice{Provider: in.Provider, LoginHint: caller.User.Email}
		out.Second, err = in.start(c, to, false, sso.Attempt{Request: callersRequest(c), ProveSession: caller.ID})
		return out, err
	case in.Password != "":
		l, err = c.Methods.Password.Reauthenticate(ctx, caller, in.Password)
	case in.Code != "" && !caller.User.TwoFactorEnabled:
		err = signin.ErrNoTwoFactor
	case in.Code != "":
		l, err = c.SignIn.GiveCode(ctx, caller, signin.EitherCode(in.Code))
	case in.OTP != "":
		l, err = c.Methods.EmailOTP.Reauthenticate(ctx, caller, in.OTP)
	default:
		l, err = c.Methods.Passkey.Reauthenticate(ctx, caller, in.Passkey, answeringDevice(c))
	}
	if err := renewSession(c, l, err); err != nil {
		return out, err
	}
	out.First = &reauthenticated{true, value.Text(l.Credential), web.CurrentOf(l).Session, &l.User}
	return out, nil
}
