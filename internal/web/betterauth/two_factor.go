package betterauth

import (
	"cmp"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/twofactor"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func mountTwoFactor(g *web.Group) {
	holder := web.Owner.WithoutGuests()
	web.Handle(g, web.Route{Pattern: "POST /two-factor/enable", ID: "enableTwoFactor", Access: holder.Fresh(),
		Summary: "Get a key and backup codes. The factor is on once verify-totp has taken a code"}, enableTwoFactor)
	web.Handle(g, web.Route{Pattern: "POST /two-factor/get-totp-uri", ID: "getTOTPURI", Access: holder.Fresh(),
		Summary: "Get one's key again, for another authenticator app"}, getTOTPURI)
	web.Handle(g, web.Route{Pattern: "POST /two-factor/verify-totp", ID: "verifyTOTP", Access: web.MaybeSignedIn,
		Summary: "Give an authenticator's code, to finish a sign-in or an enrolment, or as a fresh proof"}, verifyTOTP)
	web.Handle(g, web.Route{Pattern: "POST /two-factor/verify-backup-code", ID: "verifyBackupCode", Access: web.MaybeSignedIn,
		Summary: "Give a backup code, to finish a sign-in or as a fresh proof"}, verifyBackupCode)
	web.Handle(g, web.Route{Pattern: "POST /two-factor/generate-backup-codes", ID: "generateBackupCodes", Access: holder.Fresh(),
		Summary: "Replace one's backup codes"}, generateBackupCodes)
	web.Handle(g, web.Route{Pattern: "POST /two-factor/disable", ID: "disableTwoFactor", Access: holder.Fresh(),
		Summary: "Turn one's second factor off"}, disableTwoFactor)
}

func (in ownPassword) confirm(c *web.Call) (signin.Confirmation, error) {
	return c.Methods.Password.ConfirmChange(c.Context(), c.SignedInCaller(), in.Password)
}

type keyInput struct {
	ownPassword
	Issuer string `json:"issuer" doc:"What the authenticator app calls the account. The default is the server's name."`
}

type authenticatorKey struct {
	TOTPURI string `json:"totpURI"`
	QRCode  string `json:"qrCode" doc:"The URI as a PNG image, in a data: URL."`
}

func (in keyInput) confirm(c *web.Call) (signin.Confirmation, error) {
	if err := fault.Line("issuer", in.Issuer, 64); err != nil {
		return nil, err
	}
	return in.ownPassword.confirm(c)
}

func (in keyInput) show(c *web.Call, factor *twofactor.Factor) (key authenticatorKey, err error) {
	key.TOTPURI = factor.URI(cmp.Or(in.Issuer, c.Config.Name), c.Caller.User.Email)
	key.QRCode, err = twofactor.QRCode(key.TOTPURI)
	return key, err
}

type enrolment struct {
	Method string `json:"method" enum:"totp"`
	authenticatorKey
	BackupCodes []string `json:"backupCodes"`
}

func enableTwoFactor(c *web.Call, in keyInput) (*enrolment, error) {
	confirm, err := in.confirm(c)
	if err != nil {
		return nil, err
	}
	factor, codes, err := c.SignIn.BeginEnrolment(c.Context(), c.SignedInCaller(), confirm)
	if err != nil {
		return nil, err
	}
	key, err := in.show(c, factor)
	return &enrolment{"totp", key, codes}, err
}

func getTOTPURI(c *web.Call, in keyInput) (none authenticatorKey, _ error) {
	confirm, err := in.confirm(c)
	if err != nil {
		return none, err
	}
	factor, err := c.SignIn.OwnFactor(c.Context(), c.SignedInCaller(), confirm)
	if err != nil {
		return none, err
	}
	return in.show(c, factor)
}

type secondFactorInput struct {
	Code        string `json:"code" required:"true"`
	TrustDevice bool   `json:"trustDevice" doc:"At sign-in: do not ask this browser again for 30 days."`
}

// codeAccepted is the reply to a right code.
type codeAccepted struct {
	Token value.Text `json:"token" doc:"The session's bearer credential, if it has a new one."`
	User  *user.User `json:"user"`
}

func verifyTOTP(c *web.Call, in secondFactorInput) (*codeAccepted, error) {
	return acceptCode(c, signin.Answer{Code: signin.Code{Text: in.Code}, TrustDevice: in.TrustDevice})
}

type backupCodeInput struct {
	secondFactorInput
	DisableSession bool `json:"disableSession" doc:"Use the code up, but open no session."`
}

func verifyBackupCode(c *web.Call, in backupCodeInput) (*codeAccepted, error) {
	return acceptCode(c, signin.Answer{Code: signin.Code{Text: in.Code, Backup: true}, TrustDevice: in.TrustDevice, NoSession: in.DisableSession})
}

// acceptCode gives a code to the sign-in that the browser has waiting, or else to its session.
// The sign-in comes first, since it may be that of a guest or of another account.
func acceptCode(c *web.Call, answer signin.Answer) (*codeAccepted, error) {
	answer.Challenge = c.PendingChallenge()
	waiting, err := c.SignIn.HasChallenge(c.Context(), c.Realm.Name, answer.Challenge)
	if err != nil {
		return nil, err
	}
	if !waiting && c.Caller.Live != nil {
		l, err := c.SignIn.GiveCode(c.Context(), c.SignedInCaller(), answer.Code)
		if err := renewSession(c, l, err); err != nil {
			return nil, err
		}
		return &codeAccepted{value.Text(l.Credential), &l.User}, nil
	}
	outcome, err := c.SignIn.AnswerChallenge(c.Context(), answer, c.CookieRequest())
	switch {
	case err != nil:
		return nil, err
	case outcome.Session == nil:
		return &codeAccepted{User: outcome.User}, nil
	}
	setSignInCookies(c, outcome)
	return &codeAccepted{value.Text(outcome.Session.Credential), &outcome.Session.User}, nil
}

type newBackupCodes struct {
	Status      bool     `json:"status"`
	BackupCodes []string `json:"backupCodes"`
}

func generateBackupCodes(c *web.Call, in ownPassword) (*newBackupCodes, error) {
	if !c.Caller.User.TwoFactorEnabled {
		return nil, signin.ErrNoTwoFactor
	}
	confirm, err := in.confirm(c)
	if err != nil {
		return nil, err
	}
	codes, l, err := c.SignIn.ReplaceBackupCodes(c.Context(), c.SignedInCaller(), confirm)
	return &newBackupCodes{true, codes}, renewSession(c, l, err)
}

func disableTwoFactor(c *web.Call, in ownPassword) (web.Status, error) {
	confirm, err := in.confirm(c)
	if err != nil {
		return web.Status{}, err
	}
	l, err := c.SignIn.DisableSecondFactor(c.Context(), c.SignedInCaller(), confirm)
	return web.Done(renewSession(c, l, err))
}
