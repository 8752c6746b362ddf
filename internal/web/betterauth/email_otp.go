package betterauth

import (
	"cmp"

	"github.com/sojourn/sojourn/internal/signin/emailotp"
	"github.com/sojourn/sojourn/internal/web"
)

func mountEmailOTP(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /email-otp/send-verification-otp", ID: "sendCode", Access: web.Anyone,
		Summary: "Mail a code"}, sendCode)
	web.Handle(g, web.Route{Pattern: "POST /email-otp/check-verification-otp", ID: "checkCode", Access: web.Anyone,
		Summary: "Check a code without using it up"}, checkCode)
	web.Handle(g, web.Route{Pattern: "POST /sign-in/email-otp", ID: "signInCode", Access: web.Anyone,
		Summary: "Sign in with a code"}, signInWithCode)
	web.Handle(g, web.Route{Pattern: "POST /email-otp/verify-email", ID: "verifyEmailByCode", Access: web.MaybeSignedIn,
		Summary: "Verify an address with a code"}, verifyEmailWithCode)
	web.Handle(g, web.Route{Pattern: "POST /email-otp/request-password-reset", ID: "sendResetCode", Access: web.Anyone,
		Summary: "Mail a code that resets the password"}, sendResetCode)
	web.Handle(g, web.Route{Pattern: "POST /email-otp/reset-password", ID: "resetPasswordByCode", Access: web.Anyone,
		Summary: "Set a new password with a code"}, resetPasswordWithCode)
	web.Handle(g, web.Route{Pattern: "POST /forget-password/email-otp", ID: "sendResetCodeOldName", Access: web.Anyone,
		Summary: "The older name of email-otp/request-password-reset"}, sendResetCode)
	web.Handle(g, web.Route{Pattern: "POST /email-otp/request-email-change", ID: "sendAddressChangeCode", Access: addressChanger,
		Summary: "Mail a code to one's new address"}, sendAddressChangeCode)
	web.Handle(g, web.Route{Pattern: "POST /email-otp/change-email", ID: "changeEmailByCode", Access: addressChanger,
		Summary: "Change one's address with that code"}, changeAddressWithCode)
}

type sendCodeInput struct {
	Email string           `json:"email" required:"true"`
	Type  emailotp.Purpose `json:"type"`
}

func sendCode(c *web.Call, in sendCodeInput) (web.Success, error) {
	return web.Succeeded(c.Methods.EmailOTP.Send(c.Context(), in.Type, in.Email, c.Client()))
}

func sendResetCode(c *web.Call, in sendCodeInput) (web.Success, error) {
	in.Type = cmp.Or(in.Type, emailotp.ForReset)
	return sendCode(c, in)
}

type checkCodeInput struct {
	emailotp.Guess
	Type emailotp.Purpose `json:"type" required:"true"`
}

func checkCode(c *web.Call, in checkCodeInput) (web.Success, error) {
	return web.Succeeded(c.Methods.EmailOTP.Check(c.Context(), in.Type, in.Guess, c.Client()))
}

type codeSignInInput struct {
	emailotp.Form
	sessionOptions
}

func signInWithCode(c *web.Call, in codeSignInInput) (none signInReply[signedIn], err error) {
	outcome, err := c.Methods.EmailOTP.SignIn(c.Context(), in.Form, in.request(c))
	return finishSignIn(c, outcome, err, signedInAs)
}

func verifyEmailWithCode(c *web.Call, in emailotp.Guess) (verified, error) {
	u, err := c.Methods.EmailOTP.Verify(c.Context(), in, c.Client())
	return verified{Status: true, User: u}, err
}

type codeResetInput struct {
	emailotp.Guess
	Password string `json:"password" required:"true"`
}

func resetPasswordWithCode(c *web.Call, in codeResetInput) (web.Success, error) {
	return web.Succeeded(c.Methods.EmailOTP.Reset(c.Context(), in.Guess, in.Password, c.Client()))
}

func sendAddressChangeCode(c *web.Call, in newAddress) (web.Success, error) {
	return web.Succeeded(c.Methods.EmailOTP.RequestAddressChange(c.Context(), c.SignedInCaller(), in.NewEmail))
}

type codeChangeInput struct {
	newAddress
	OTP string `json:"otp" required:"true"`
}

func changeAddressWithCode(c *web.Call, in codeChangeInput) (web.Success, error) {
	return web.Succeeded(c.Methods.EmailOTP.ChangeAddress(c.Context(), c.SignedInCaller(), emailotp.Guess{Email: in.NewEmail, Code: in.OTP}))
}
