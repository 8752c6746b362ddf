package betterauth

import (
	"cmp"
	"net/http"

	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/web"
)

// This file has the way to an identity provider, and sso_return.go the way back.

func mountSSO(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /sign-in/sso", ID: "signInSSO", Access: web.Anyone,
		Summary: "Get the address of an identity provider, chosen by id, domain or email"}, beginSSO("/sso/callback/"))
	web.Handle(g, web.Route{Pattern: "POST /sign-in/social", ID: "signInSocial", Access: web.Anyone,
		Summary: "Get the address of an OpenID provider"}, beginSSO("/callback/"))
	web.Handle(g, web.Route{
		Pattern: "GET /sso/saml2/sp/metadata", ID: "samlMetadata", Access: web.Anyone,
		Responses: []web.Response{{Status: http.StatusOK, MediaType: "application/xml", Description: "SAML metadata"}},
		Summary:   "Get the service provider's metadata",
	}, samlMetadata)
}

const stateCookie = "state"

type beginSSOInput struct {
	web.ProviderChoice
	sessionOptions
	callback
	NewUserCallbackURL string `json:"newUserCallbackURL"`
	ErrorCallbackURL   string `json:"errorCallbackURL"`
	DisableRedirect    bool   `json:"disableRedirect"`
}

type providerAddress struct {
	URL      string `json:"url"`
	Redirect bool   `json:"redirect"`
}

// beginSSO takes the path of the callback, as Better Auth has two and providers know them by address.
func beginSSO(callbackPath string) func(*web.Call, beginSSOInput) (*providerAddress, error) {
	return func(c *web.Call, in beginSSOInput) (*providerAddress, error) {
		err := cmp.Or(c.CheckCallback(in.CallbackURL),
			c.CheckRedirect("newUserCallbackURL", "INVALID_NEW_USER_CALLBACK_URL", in.NewUserCallbackURL),
			c.CheckRedirect("errorCallbackURL", "INVALID_ERROR_CALLBACK_URL", in.ErrorCallbackURL))
		if err != nil {
			return nil, err
		}
		target, err := c.StartSSO(in.ProviderChoice, callbackPath, sso.Attempt{
			Request:   in.request(c),
			Challenge: oauth2.S256ChallengeFromVerifier(browserSecret(c, stateCookie, sso.AttemptLifetime)),
			Return:    sso.Return{Success: cmp.Or(in.CallbackURL, c.LandingPath()), NewUser: in.NewUserCallbackURL, Failure: in.ErrorCallbackURL},
		})
		if err != nil {
			return nil, err
		}
		if !in.DisableRedirect {
			c.W.Header().Set("Location", target)
		}
		return &providerAddress{target, !in.DisableRedirect}, nil
	}
}

type samlMetadataInput struct {
	ProviderID string `query:"providerId" required:"true"`
}

func samlMetadata(c *web.Call, in samlMetadataInput) (out web.Written, err error) {
	p, err := c.Methods.SSO.Providers.Find(sso.Choice{ProviderID: in.ProviderID})
	if err := cmp.Or(fault.Required("providerId", in.ProviderID), err); err != nil {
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
