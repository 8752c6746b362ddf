package betterauth

import (
	"cmp"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/dbsc"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

// Browsers call these routes by themselves, as Device Bound Session Credentials has it. They may send
// no cookie and any Origin, so a signed challenge is all that counts. A browser forgets its
// key after most statuses in the 400s, so neither route has a rate limit, and an outage stays a 5xx.
func mountBinding(site *web.Site) {
	g := site.Group(web.Group{Name: "Bound cookies", Description: "Browsers call these by themselves.", InEachRealm: true})
	web.Handle(g, web.Route{Pattern: "POST " + web.RegisterKeyPath, ID: "registerKey", Access: web.Anyone, AnyOrigin: true,
		Summary: "Bind a new session to the browser's key"}, registerKey)
	web.Handle(g, web.Route{Pattern: "POST " + web.RefreshKeyPath, ID: "refreshKeyProof", Access: web.Anyone, AnyOrigin: true,
		Summary: "Trade a signature for the short-lived cookie that proves the key"}, refreshKeyProof)
	web.Handle(site.Group(web.Group{Name: "Bound cookies"}), web.Route{Pattern: "GET /.well-known/device-bound-sessions", ID: "bindingOrigins",
		Access: web.Anyone, Summary: "With cookies.domain, the bare domain must serve this"}, bindingOrigins)
}

type registeringOrigins struct {
	Origins []string `json:"registering_origins"`
}

func bindingOrigins(c *web.Call, _ web.None) (registeringOrigins, error) {
	return registeringOrigins{[]string{c.Config.BaseURL}}, nil
}

// binding tells a browser which cookie to keep fresh, and where. With only Continue set to false, it tells it to stop.
type binding struct {
	SessionID   string        `json:"session_identifier"`
	Continue    bool          `json:"continue"`
	RefreshURL  string        `json:"refresh_url,omitempty"`
	Scope       *bindingScope `json:"scope,omitempty"`
	Initiators  []string      `json:"allowed_refresh_initiators,omitempty"`
	Credentials []boundCookie `json:"credentials,omitempty"`
}

type bindingScope struct {
	Origin      string `json:"origin,omitempty"`
	IncludeSite bool   `json:"include_site"`
}

type boundCookie struct {
	Type       string `json:"type"`
	Name       string `json:"name"`
	Attributes string `json:"attributes"`
}

func bindingOf(c *web.Call, sessionID string) *binding {
	name, attributes := c.KeyProofCookie()
	site := c.Config.BindingSite(c.CookieDomain())
	return &binding{
		SessionID: sessionID, Continue: true, RefreshURL: c.Realm.BasePath + web.RefreshKeyPath,
		Scope:       &bindingScope{Origin: site, IncludeSite: site != ""},
		Initiators:  []string{"*"}, // Otherwise a link from another site would arrive signed out.
		Credentials: []boundCookie{{"cookie", name, attributes}},
	}
}

type keyProofInput struct {
	Proof string `header:"Secure-Session-Response"`
}

func registerKey(c *web.Call, in keyProofInput) (*binding, error) {
	refuse := func(err error) (*binding, error) {
		return nil, fault.Invalid.New(session.ErrKeyRegistered.Code, "%s", err)
	}
	proof, err := dbsc.Parse(in.Proof)
	if err != nil {
		return refuse(err)
	}
	sessionID := c.ChallengedSession(web.RegisterKeyPath, proof.Challenge)
	if sessionID == "" {
		return nil, session.ErrKeyRegistered
	}
	publicKey, err := proof.OwnKey()
	if err != nil {
		return refuse(err)
	}
	key, err := proof.Verify(publicKey)
	if err != nil {
		return refuse(err)
	}
	// A browser may still turn a site-wide binding down, after it has read the well-known
	// file. So that one gets no proof here, and is bound when the browser comes for one.
	siteWide := c.CookieDomain() != ""
	err = c.DB.Write(c.Context(), func(tx *db.Tx) error {
		err := c.Sessions.RegisterKey(tx, c.Realm.Name, sessionID, publicKey)
		if err == nil && !siteWide {
			c.Sessions.Bind(tx, sessionID, key)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if siteWide {
		name, _ := c.KeyProofCookie()
		c.ClearCookie(name) // While an earlier session's proof lasts, the browser would not ask for a new one.
	} else {
		c.SetKeyProof(key)
	}
	return bindingOf(c, sessionID), nil
}

type refreshKeyProofInput struct {
	keyProofInput
	SessionID string `header:"Sec-Secure-Session-Id" required:"true"`
}

var errSignChallenge = fault.Forbidden.New("BINDING_CHALLENGE", "sign the challenge in Secure-Session-Challenge with the session's key")

func refreshKeyProof(c *web.Call, in refreshKeyProofInput) (*binding, error) {
	sessionID := dbsc.Unquote(in.SessionID)
	if err := cmp.Or(fault.Required(dbsc.SessionIDHeader, sessionID), fault.Line(dbsc.SessionIDHeader, sessionID, 128)); err != nil {
		return nil, err
	}
	// This comes before any challenge, so that a browser spends none of its few signatures on an ended session or an outage.
	s, publicKey, err := c.Sessions.RegisteredKey(c.Context(), c.Realm.Name, sessionID)
	if err != nil || s == nil {
		return &binding{SessionID: sessionID}, err
	}
	proof, err := dbsc.Parse(in.Proof)
	if err != nil || c.ChallengedSession(web.RefreshKeyPath, proof.Challenge) != sessionID {
		c.W.Header().Set(dbsc.ChallengeHeader, dbsc.Challenge(sessionID, c.NewChallenge(web.RefreshKeyPath, sessionID)))
		return nil, errSignChallenge
	}
	key, err := proof.Verify(publicKey)
	if err != nil {
		return nil, c.Sessions.RefuseWithoutKey(c.Context(), s, c.ClientIP(), fault.Invalid.New(session.ErrKeyRegistered.Code, "%s", err))
	}
	if !s.Bound {
		err := c.DB.Write(c.Context(), func(tx *db.Tx) error {
			c.Sessions.Bind(tx, sessionID, key)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	c.SetKeyProof(key)
	return bindingOf(c, sessionID), nil
}
