package betterauth

import (
	"github.com/go-webauthn/webauthn/protocol"

	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin/passkey"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/web"
)

func mountPasskey(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /passkey/generate-register-options", ID: "beginPasskeyRegistration", Access: web.Owner.Fresh(),
		Summary: "Begin to register a passkey"}, beginPasskeyRegistration)
	web.Handle(g, web.Route{Pattern: "POST /passkey/verify-registration", ID: "registerPasskey", Access: web.Owner.Fresh(),
		Summary: "Register a passkey"}, registerPasskey)
	web.Handle(g, web.Route{Pattern: "GET /passkey/generate-authenticate-options", ID: "beginPasskeySignIn", Access: web.Anyone,
		Summary: "Begin to sign in with a passkey"}, beginPasskeySignIn)
	web.Handle(g, web.Route{Pattern: "POST /passkey/verify-authentication", ID: "signInPasskey", Access: web.Anyone,
		Summary: "Sign in with a passkey"}, signInWithPasskey)
	web.Handle(g, web.Route{Pattern: "GET /passkey/list-user-passkeys", ID: "listPasskeys", Access: web.SignedIn,
		Summary: "List one's passkeys"}, listPasskeys)
	web.Handle(g, web.Route{Pattern: "POST /passkey/update-passkey", ID: "renamePasskey", Access: web.Owner,
		Summary: "Rename a passkey"}, renamePasskey)
	web.Handle(g, web.Route{Pattern: "POST /passkey/delete-passkey", ID: "deletePasskey", Access: web.Owner.FreshIfStrict(),
		Summary: "Delete a passkey"}, deletePasskey)
}

const passkeyCookie = "better-auth-passkey"

// challengedDevice names the device that gets a challenge. A browser is known by a cookie, which this sets.
func challengedDevice(c *web.Call) string {
	if c.Caller.Live != nil && c.Caller.Via != web.ViaCookie {
		return passkey.AnyApp
	}
	return "browser " + browserSecret(c, passkeyCookie, passkey.ChallengeLifetime)
}

// answeringDevice gives the name that challengedDevice gave to the same device.
func answeringDevice(c *web.Call) string {
	if c.Caller.Live != nil && c.Caller.Via != web.ViaCookie {
		return passkey.AnyApp
	}
	return "browser " + c.Cookie(c.Realm.CookieName(passkeyCookie))
}

type beginRegistrationInput struct {
	Attachment string `query:"authenticatorAttachment" enum:"platform,cross-platform"`
}

func beginPasskeyRegistration(c *web.Call, in beginRegistrationInput) (*protocol.PublicKeyCredentialCreationOptions, error) {
	return c.Methods.Passkey.BeginRegistration(c.Context(), c.Caller.Live, in.Attachment, challengedDevice(c), c.ClientIP())
}

type registerPasskeyInput struct {
	passkey.Answer
	Name string `json:"name"`
}

func registerPasskey(c *web.Call, in registerPasskeyInput) (*passkey.Passkey, error) {
	return c.Methods.Passkey.Register(c.Context(), c.Caller.Live, in.Response, in.Name, answeringDevice(c))
}

func beginPasskeySignIn(c *web.Call, _ web.None) (*protocol.PublicKeyCredentialRequestOptions, error) {
	return c.Methods.Passkey.BeginSignIn(c.Context(), c.Realm.Name, challengedDevice(c), c.ClientIP())
}

type passkeySignInInput struct {
	passkey.Answer
	sessionOptions
}

type passkeySignedIn struct {
	Session web.SessionView `json:"session"`
	User    *user.User      `json:"user"`
	web.Enrolment
}

func signInWithPasskey(c *web.Call, in passkeySignInInput) (signInReply[passkeySignedIn], error) {
	outcome, err := c.Methods.Passkey.SignIn(c.Context(), in.Response, answeringDevice(c), in.request(c))
	return finishSignIn(c, outcome, err, func(l *session.Live) *passkeySignedIn {
		return &passkeySignedIn{web.ViewOf(&l.Session), &l.User, web.EnrolmentOf(l)}
	})
}

func listPasskeys(c *web.Call, _ web.None) ([]passkey.Passkey, error) {
	return passkey.List(c.Context(), c.DB, c.Caller.UserID)
}

type passkeyRef struct {
	ID string `json:"id" required:"true"`
}

type renamePasskeyInput struct {
	passkeyRef
	Name string `json:"name" required:"true"`
}

type passkeyRenamed struct {
	Passkey *passkey.Passkey `json:"passkey"`
}

func renamePasskey(c *web.Call, in renamePasskeyInput) (passkeyRenamed, error) {
	key, err := c.Methods.Passkey.Rename(c.Context(), c.Caller.Live, in.ID, in.Name)
	return passkeyRenamed{key}, err
}

func deletePasskey(c *web.Call, in passkeyRef) (web.Status, error) {
	return web.Done(c.Methods.Passkey.Delete(c.Context(), c.Caller.Live, in.ID))
}
