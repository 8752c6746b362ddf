package betterauth

import (
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/web"
)

func mountToken(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /token", ID: "getToken", Access: web.SignedIn.WithoutJWT(errJWTForJWT),
		Summary: "Get a JWT for this session"}, issueJWT)
	web.Handle(g, web.Route{Pattern: "GET /jwks", ID: "getJWKS", Access: web.Anyone,
		Summary: "Get the public keys"}, web.KeySet)
	web.Handle(g, web.Route{Pattern: "GET /ok", ID: "ok", Access: web.Anyone,
		Summary: "See that the routes are mounted here"}, sayOK)
}

var errJWTForJWT = fault.Unauthorized.New("UNAUTHORIZED", "an access token cannot be traded for another: send the session's cookie or bearer token, or refresh")

type issuedJWT struct {
	Token string `json:"token"`
}

func issueJWT(c *web.Call, _ web.None) (issuedJWT, error) {
	access, err := c.Tokens.Issue(c.Context(), c.Caller.Live)
	return issuedJWT{access.JWT}, err
}

// setJWTHeader adds what GET /token would return to a reply. As there, a JWT is not traded for another.
func setJWTHeader(c *web.Call) error {
	if c.Caller.Via == web.ViaJWT {
		return nil
	}
	access, err := c.Tokens.Issue(c.Context(), c.Caller.Live)
	if err != nil {
		return err
	}
	setExposedHeader(c, "set-auth-jwt", access.JWT)
	return nil
}

type okReply struct {
	OK bool `json:"ok"`
}

func sayOK(*web.Call, web.None) (okReply, error) { return okReply{true}, nil }
