package pages

import (
	"net/http"

	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/signin/passkey"
	"github.com/sojourn/sojourn/internal/web"
)

// The pages that ask for a second factor or a fresh proof, and the one that sets a factor up.
var (
	secondFactorPage = parse("entry", "two_factor")
	enrolmentPage    = parse("entry", "two_factor_setup")
	confirmPage      = parse("entry", "confirm")
)

func showSecondFactor(c *web.Call) error {
	e := newEntry(c, "Enter your code")
	waiting, err := c.SignIn.HasChallenge(c.Context(), c.Realm.Name, c.PendingChallenge())
	if err != nil {
		return err
	}
	if !waiting {
		return c.Redirect(e.Onward("/signin", "error", signin.ErrNoChallenge.Code))
	}
	return secondFactorPage.render(c, http.StatusOK, struct {
		entry
		Backup bool
	}{e, c.Query.Get("method") == "backup"})
}

func showEnrolment(c *web.Call) error {
	e, u := newEntry(c, "Set up two-step sign-in"), &c.Caller.User
	switch {
	case u.TwoFactorEnabled && c.Caller.SecondFactor:
		return c.Redirect(e.Target)
	case u.TwoFactorEnabled:
		return c.Redirect(e.Onward("/confirm", "secondFactor", "required"))
	case c.Caller.NeedsSecondFactor:
		e.Notice = "Your organization requires a second step at sign-in."
	}
	hasPassword, err := c.Methods.Password.HasPassword(c.Context(), u)
	if err != nil {
		return err
	}
	// Whoever proves an unverified address from elsewhere removes the factor. Without mail, nobody can.
	mustVerify := !u.EmailVerified && c.SignIn.Mailer.CanSend()
	return enrolmentPage.render(c, http.StatusOK, struct {
		entry
		Email, Again            string
		MustVerify, HasPassword bool
	}{e, u.Email, c.R.URL.RequestURI(), mustVerify, hasPassword})
}

// confirmView offers the proofs that count for its user.
type confirmView struct {
	entry
	Email                                   string
	ByFactor, ByPassword, ByPasskey, ByMail bool
	ByProviders                             []provider
	OffersEnrolment                         bool
}

func showConfirm(c *web.Call) error {
	ctx, u := c.Context(), &c.Caller.User
	v := confirmView{entry: newEntry(c, "Confirm who you are"), Email: u.Email, ByFactor: u.TwoFactorEnabled}
	if u.IsAnonymous {
		return c.Redirect(v.Onward("/signup"))
	}
	passkeys, err := passkey.List(ctx, c.DB, u.ID)
	if err != nil {
		return err
	}
	needsProvider := c.SignIn.RequireProvider(u.Email, "") != nil
	v.ByPasskey = v.Passkey && len(passkeys) > 0 && !needsProvider
	v.OffersEnrolment = !v.ByFactor && c.Query.Has("secondFactor")

	switch {
	case v.OffersEnrolment && !v.ByPasskey:
		return c.Redirect(v.Onward("/two-factor/setup"))
	case !v.OffersEnrolment && !v.ByFactor:
		if v.ByPassword, err = c.Methods.Password.HasPassword(ctx, u); err != nil {
			return err
		}
		if v.ByProviders, err = confirmingProviders(c, v.Providers); err != nil {
			return err
		}
		v.ByMail = v.Code && !v.ByPassword && !v.ByPasskey && !needsProvider
	}
	return confirmPage.render(c, http.StatusOK, v)
}

// confirmingProviders returns those of the caller's linked providers that their address may use, and that can be made to ask them again.
func confirmingProviders(c *web.Call, offered []provider) ([]provider, error) {
	links, err := linkedAccounts(c, &c.Caller.User, offered)
	var providers []provider
	for _, link := range links {
		if link.AccountID == "" || c.SignIn.RequireProvider(c.Caller.User.Email, link.ID) != nil {
			continue
		}
		if p, err := c.Methods.SSO.Providers.ByID(link.ID); err == nil && p.CanReauthenticate() {
			providers = append(providers, link.provider)
		}
	}
	return providers, err
}
