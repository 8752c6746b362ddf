package betterauth

import (
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/web"
)

func mountSSOLogout(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /sso/backchannel-logout/{providerId}", ID: "backchannelLogout", Access: web.Anyone, AnyOrigin: true,
		Summary: "End the sessions that came from a sign-in at an OpenID provider"}, backchannelLogout)
}

type logoutInput struct {
	ProviderID string `path:"providerId"`
	Token      string `form:"logout_token" required:"true"`
}

func backchannelLogout(c *web.Call, in logoutInput) (web.Success, error) {
	err := c.Methods.SSO.Logout(c.Context(), in.ProviderID, in.Token)
	if refusal := fault.As(err); refusal != nil && refusal.Kind == fault.Invalid {
		// Few providers show the reply to their admins, so the reason is logged too.
		c.Log.Warn("a back-channel logout was refused", "providerId", in.ProviderID, "error", err)
		err = refusal.With("error", "invalid_request").With("error_description", refusal.Message)
	}
	return web.Succeeded(err)
}
