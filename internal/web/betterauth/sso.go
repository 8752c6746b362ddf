package betterauth

import (
	"cmp"
	"errors"
	"net/http"

	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/web"
)

// This file has the way to an identity provider, and sso_return.go the way back.

func mountSSO(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /sign-in/sso", ID: "signInSSO", Access: web.Anyone,
		Summary: "Get the address of an identity provider, chosen by id, domain or email"}, signInSSO)
	web.Handle(g, web.Route{Pattern: "POST /sign-in/social", ID: "signInSocial", Access: web.Anyone,
		Summary: "Get the address of a provider, or sign in with its ID token"}, signInSocial)
	web.Handle(g, web.Route{
		Pattern: "GET /sso/saml2/sp/metadata", ID: "samlMetadata", Access: web.Anyone,
		Responses: []web.Response{{Status: http.StatusOK, MediaType: "application/xml", Description: "SAML metadata"}},
		Summary:   "Get the service provider's metadata",
	}, samlMetadata)
}

const stateCookie = "state"

// stateChallenge gives the browser its state cookie, and returns the Challenge of an attempt that only it can finish.
func stateChallenge(c *web.Call) string {
	return oauth2.S256ChallengeFromVerifier(browserSecret(c, stateCookie, sso.AttemptLifetime))
}

// redirectOptions says where the browser goes once the provider has answered.
type redirectOptions struct {
	redirectTargets
	DisableRedirect bool `json:"disableRedirect"`
}

type providerAddress struct {
	URL      string `json:"url"`
	Redirect bool   `json:"redirect"`
}

// start begins an attempt for the calling browser or app. social is as in StartSSO.
func (o redirectOptions) start(c *web.Call, to web.ProviderChoice, social bool, a sso.Attempt) (*providerAddress, error) {
	if err := o.check(c); err != nil {
		return nil, err
	}
	a.Challenge, a.App = stateChallenge(c), c.CookieApp(o.CallbackURL)
	a.Return = sso.Return{Success: cmp.Or(o.CallbackURL, c.LandingPath()), NewUser: o.NewUserCallbackURL, Failure: o.ErrorCallbackURL}
	target, err := c.StartSSO(to, social, a)
	if err != nil {
		return nil, err
	}
	if !o.DisableRedirect {
		c.W.Header().Set("Location", target)
	}
	return &providerAddress{target, !o.DisableRedirect}, nil
}

// callersRequest is the Request of an attempt by someone who is signed in. It opens
// no session, but the provider must be allowed on their platform.
func callersRequest(c *web.Call) session.Request {
	req := c.CookieRequest()
	req.Platform = c.Caller.Platform
	return req
}

type signInSSOInput struct {
	web.ProviderChoice
	sessionOptions
	redirectOptions
}

func signInSSO(c *web.Call, in signInSSOInput) (*providerAddress, error) {
	return in.start(c, in.ProviderChoice, false, sso.Attempt{Request: in.request(c)})
}

type signInSocialInput struct {
	signInSSOInput
	IDToken *sso.IDToken `json:"idToken" doc:"Signs in at once, with no redirect."`
}

type signedInByIDToken struct {
	Redirect bool `json:"redirect"`
	*signedIn
}

func signInSocial(c *web.Call, in signInSocialInput) (out web.Either[providerAddress, signInReply[signedInByIDToken]], err error) {
	if in.IDToken == nil {
		out.First, err = in.start(c, in.ProviderChoice, true, sso.Attempt{Request: in.request(c)})
		return out, err
	}
	p, err := in.Find(c)
	if err != nil {
		return out, err
	}
	outcome, err := c.Methods.SSO.SignInWithIDToken(c.Context(), p, in.request(c), *in.IDToken)
	// On this route Better Auth has other codes for two refusals.
	if errors.Is(err, sso.ErrNotLinked) {
		err = fault.Unauthorized.New("OAUTH_LINK_ERROR", "%s", fault.As(err).Message)
	} else if errors.Is(err, sso.ErrNoEmail) {
		err = fault.Unauthorized.New("USER_EMAIL_NOT_FOUND", "%s", fault.As(err).Message)
	}
	reply, err := finishSignIn(c, outcome, err, func(l *session.Live) *signedInByIDToken {
		return &signedInByIDToken{signedIn: signedInAs(l)}
	})
	out.Second = &reply
	return out, err
}

type samlMetadataInput struct {
	ProviderID string `query:"providerId" required:"true"`
}

func samlMetadata(c *web.Call, in samlMetadataInput) (out web.Written, err error) {
	if err := fault.Required("providerId", in.ProviderID); err != nil {
		return out, err
	}
	p, err := c.Methods.SSO.Providers.ByID(in.ProviderID)
	if err != nil {
		return out, err
	}
	text, err := p.ServiceMetadata(c.RoutesURL())
	if err != nil {
		return out, err
	}
	c.W.Header().Set("Content-Type", "application/xml")
	_, _ = c.W.Write(text) // A client that has left cannot be told.
	return out, nil
}
