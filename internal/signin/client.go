package signin

import (
	"context"
	"slices"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/knownclient"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
)

// Client is where a request comes from.
type Client struct {
	Realm     string
	IPAddress string
	DeviceID  string
	Browser   string           // the secret in its cookie
	Held      []string         // the session cookies that it sent, unchecked
	Session   *session.Session // the caller's own, on a route that has checked it
}

// ClientOf returns the client that asks for a session.
func ClientOf(req session.Request) Client {
	return Client{Realm: req.Realm, IPAddress: req.IPAddress, DeviceID: req.DeviceID, Browser: req.Browser, Held: req.Replaces}
}

// keys returns the names under which a user can know the client.
func (c Client) keys(userID string) []knownclient.Key {
	return []knownclient.Key{knownclient.Browser(userID, c.Browser), knownclient.Device(userID, c.DeviceID), knownclient.IP(userID, c.IPAddress)}
}

// Recognition says how a client is known from a user's earlier sign-ins. It is zero for a stranger.
type Recognition struct {
	Key knownclient.Key
	// SameDevice is true for a known browser or device, and false for a known
	// network address, which other people may share.
	SameDevice bool
}

// Recognize finds how a user, who may be nil, knows a client. It does the same work
// either way, so that its timing does not tell which addresses have a user.
func (s *Service) Recognize(ctx context.Context, q db.Querier, u *user.User, from Client) (Recognition, error) {
	var id string
	if u != nil {
		id = u.ID
	}
	browser, device, address := knownclient.Browser(id, from.Browser), knownclient.Device(id, from.DeviceID), knownclient.IP(id, from.IPAddress)
	known, err := knownclient.Among(ctx, q, s.DB.Now(), browser, device, address)
	if err != nil {
		return Recognition{}, err
	}
	// Live sessions count too. They may be imported, opened by the service key, or older than the table of known clients.
	live, err := s.Sessions.Origins(ctx, q, id, from.Held)
	if err != nil {
		return Recognition{}, err
	}
	var heldSession knownclient.Key
	for _, origin := range live {
		known = append(known, knownclient.Device(id, origin.DeviceID), knownclient.IP(id, origin.IPAddress))
		if origin.Held || (from.Session != nil && from.Session.ID == origin.SessionID) {
			heldSession = knownclient.Key(origin.SessionID)
			known = append(known, heldSession)
		}
	}
	for _, key := range []knownclient.Key{browser, device, heldSession, address} {
		if key != "" && slices.Contains(known, key) {
			return Recognition{Key: key, SameDevice: key != address}, nil
		}
	}
	return Recognition{}, nil
}

// remember makes the client of a request known to a locked user. It returns the secret of a browser's cookie, which is new if it had none.
func remember(tx *db.Tx, userID string, req session.Request) (browser string) {
	if req.Kind == session.Cookie {
		if browser = secret.NewToken(); len(req.Browser) == len(browser) {
			browser = req.Browser
		}
	}
	client := ClientOf(req)
	client.Browser = browser
	knownclient.Remember(tx, userID, client.keys(userID)...)
	return browser
}

// ForgetOtherClients leaves a locked user with no known client but the one that is calling.
// It adds none, because each known client has an allowance of wrong codes, which only a sign-in earns.
func ForgetOtherClients(tx *db.Tx, caller Caller) {
	knownclient.ForgetAll(tx, caller.UserID, caller.From.keys(caller.UserID)...)
}
