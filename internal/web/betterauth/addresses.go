package betterauth

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/web"
)

// addressChanger is who may change their address.
var addressChanger = web.Owner.WithoutGuests().Fresh()

func mountAddresses(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /send-verification-email", ID: "sendVerificationEmail", Access: web.MaybeSignedIn,
		Summary: "Mail a link that verifies the address"}, requestVerification)
	web.Handle(g, web.Route{Pattern: "POST /change-email", ID: "changeEmail", Access: addressChanger,
		Summary: "Mail a link to one's new address, which changes to it"}, requestAddressChange)
	web.Handle(g, web.Route{Pattern: "GET /verify-email", ID: "verifyEmail", Access: web.MaybeSignedIn,
		Summary: "Follow either link, and go on to the callback URL if there is one"}, followAddressLink)
	web.Handle(g, web.Route{Pattern: "POST /verify-email", ID: "confirmEmail", Access: web.MaybeSignedIn,
		Summary: "Act on either link, with the user's session or password"}, confirmAddressLink)
	web.Handle(g, web.Route{Pattern: "POST /verify-email/reject", ID: "rejectEmail", Access: web.Anyone,
		Summary: "Say that the owner of the mailbox did not ask for the link"}, rejectAddressLink)
}

var (
	errOtherAddress = fault.Invalid.New("EMAIL_MISMATCH", "email is not the address of the signed-in user")
	errVerified     = fault.Invalid.New("EMAIL_ALREADY_VERIFIED", "this address is verified already")
)

type requestVerificationInput struct {
	Email string `json:"email" required:"true"`
	callback
}

func requestVerification(c *web.Call, in requestVerificationInput) (web.Status, error) {
	email, err := user.ParseEmail(in.Email)
	if err := cmp.Or(err, c.CheckCallback(in.CallbackURL)); err != nil {
		return web.Status{}, err
	}
	if c.Caller.Live != nil && !input.SameEmail(c.Caller.User.Email, email) {
		return web.Status{}, errOtherAddress
	}
	if c.Caller.Live != nil && c.Caller.User.EmailVerified {
		return web.Status{}, errVerified
	}
	return web.Done(c.SignIn.RequestVerification(c.Context(), email, in.CallbackURL, c.Client()))
}

type newAddress struct {
	NewEmail string `json:"newEmail" required:"true"`
}

type changeAddressInput struct {
	newAddress
	callback
}

func requestAddressChange(c *web.Call, in changeAddressInput) (web.Status, error) {
	if err := c.CheckCallback(in.CallbackURL); err != nil {
		return web.Status{}, err
	}
	return web.Done(c.SignIn.RequestAddressChange(c.Context(), c.SignedInCaller(), in.NewEmail, in.CallbackURL))
}

type followAddressLinkInput struct {
	Token       string `query:"token" required:"true"`
	CallbackURL string `query:"callbackURL"`
}

// verified is the reply to a verification, which opens no session.
type verified struct {
	Status bool       `json:"status"`
	User   *user.User `json:"user" nullable:"true"`
}

func followAddressLink(c *web.Call, in followAddressLinkInput) (out web.Either[verified, web.Redirect], err error) {
	if err := c.CheckCallback(in.CallbackURL); err != nil {
		return out, err
	}
	// The page asks for a click, and for the password if this is not the user's own browser.
	page := web.Redirect(c.StepPath("/verify-email", in.CallbackURL, url.Values{"token": {in.Token}}))
	loadsPage := c.LoadsPage()

	link, err := c.SignIn.FindAddressLink(c.Context(), c.DB, c.Realm.Name, in.Token)
	if c.R.Method == http.MethodHead || (loadsPage && err == nil && link.Changes()) {
		out.Second = &page
		return out, nil
	}
	if err == nil {
		err = c.SignIn.FollowAddressLink(c.Context(), link, c.Client(), !loadsPage)
	}
	target := web.Redirect(in.CallbackURL)
	if loadsPage && errors.Is(err, signin.ErrNotOwner) {
		target, err = page, nil
	} else if err != nil {
		target, err = redirectRefusal(in.CallbackURL, err)
	}
	if out.Second = &target; target == "" {
		out.First = &verified{Status: true}
	}
	return out, err
}

type linkToken struct {
	Token string `json:"token" required:"true"`
}

type confirmAddressLinkInput struct {
	linkToken
	Password string `json:"password" doc:"Needed where the user is not signed in."`
}

func confirmAddressLink(c *web.Call, in confirmAddressLinkInput) (web.Status, error) {
	link, err := c.SignIn.FindAddressLink(c.Context(), c.DB, c.Realm.Name, in.Token)
	if err != nil {
		return web.Status{}, err
	}
	if in.Password == "" {
		return web.Done(c.SignIn.FollowAddressLink(c.Context(), link, c.Client(), false))
	}
	confirm, err := c.Methods.Password.CheckOwn(c.Context(), link.User, in.Password, c.Client())
	if err != nil {
		return web.Status{}, err
	}
	return web.Done(c.SignIn.ApplyAddressLink(c.Context(), link, confirm))
}

func rejectAddressLink(c *web.Call, in linkToken) (web.Status, error) {
	link, err := c.SignIn.FindAddressLink(c.Context(), c.DB, c.Realm.Name, in.Token)
	if err != nil {
		return web.Status{}, err
	}
	return web.Done(c.SignIn.RejectAddressLink(c.Context(), link))
}
