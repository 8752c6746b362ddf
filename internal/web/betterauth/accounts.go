package betterauth

import (
	"cmp"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/web"
)

func mountAccounts(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /list-accounts", ID: "listAccounts", Access: web.SignedIn,
		Summary: "List one's password and linked providers"}, listAccounts)
	web.Handle(g, web.Route{Pattern: "POST /link-social", ID: "linkAccount", Access: web.Owner.Fresh(),
		Summary: "Link a provider, by a redirect or an ID token"}, linkSocial)
	web.Handle(g, web.Route{Pattern: "POST /unlink-account", ID: "unlinkAccount", Access: web.Owner.Fresh(),
		Summary: "Remove a linked provider or one's password"}, unlinkAccount)
}

var errGuestLinking = fault.Forbidden.New("FORBIDDEN", "an anonymous user cannot link an account: sign in with the provider instead")

func listAccounts(c *web.Call, _ web.None) ([]sso.Account, error) {
	return sso.Accounts(c.Context(), c.DB, &c.Caller.User)
}

type linkInput struct {
	Provider  string   `json:"provider" required:"true"`
	LoginHint string   `json:"loginHint"`
	Scopes    []string `json:"scopes"`
	redirectOptions
	IDToken *sso.IDToken `json:"idToken" doc:"Links at once, with no redirect."`
}

type linkReply struct {
	providerAddress
	Status bool `json:"status,omitempty" doc:"True once an ID token has linked the account."`
}

func linkSocial(c *web.Call, in linkInput) (*linkReply, error) {
	if c.Caller.User.IsAnonymous {
		return nil, errGuestLinking
	}
	p, err := c.Methods.SSO.Providers.ByID(in.Provider)
	if err != nil {
		return nil, err
	}
	req := callersRequest(c)
	if in.IDToken != nil {
		a, err := c.Methods.SSO.ReceiveIDToken(c.Context(), p, req, *in.IDToken)
		if err != nil {
			return nil, err
		}
		return &linkReply{Status: true}, c.Methods.SSO.Link(c.Context(), a, &c.Caller.Session)
	}

	in.ErrorCallbackURL = cmp.Or(in.ErrorCallbackURL, c.RootPagePath("/account"))
	to := web.ProviderChoice{Provider: p.ID, LoginHint: in.LoginHint, Scopes: in.Scopes}
	address, err := in.start(c, to, true, sso.Attempt{Request: req, LinkToSession: c.Caller.ID})
	if err != nil {
		return nil, err
	}
	return &linkReply{providerAddress: *address}, nil
}

type accountInput struct {
	AccountID string `json:"accountId" required:"true" doc:"The id from list-accounts."`
}

func unlinkAccount(c *web.Call, in accountInput) (web.Status, error) {
	if err := fault.Required("accountId", in.AccountID); err != nil {
		return web.Status{}, err
	}
	return web.Done(c.Methods.SSO.Unlink(c.Context(), &c.Caller.Session, in.AccountID))
}
