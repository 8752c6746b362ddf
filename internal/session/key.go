package session

import (
	"context"
	"database/sql/driver"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/dpop"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/value"
)

// A session may be bound to a key that stays on its device. It is then of use only to a client that
// proves that key: an app with each request (DPoP), and a browser every few minutes (DBSC).

// BadKeyProof refuses a login, refresh or logout for its DPoP proof, in the words of RFC 9449.
func BadKeyProof(why string) *fault.Error {
	return fault.Invalid.New("INVALID_DPOP_PROOF", "%s", why).With("error", dpop.InvalidProof)
}

var (
	// ErrOtherKey refuses a step that needs a proof of the key that an earlier step was made with.
	ErrOtherKey = BadKeyProof("this is bound to a key: send a DPoP proof that is signed with that key")

	errKeyRequired    = BadKeyProof("token sessions here must be bound to a key: send a DPoP proof with the login")
	errTenantNeedsKey = fault.Forbidden.New("BINDING_REQUIRED", "this organization needs a session that is bound to a key: log in with a DPoP proof")
)

// Holder is the client that presents a refresh token.
type Holder struct {
	Key       string // the thumbprint of the key that it has proved, if any
	KeyFault  error  // what is wrong with its proof, if it sent a faulty one
	IPAddress string
}

// refusal says why the holder may not use a bound session.
func (h Holder) refusal() error {
	if h.KeyFault != nil {
		return h.KeyFault
	}
	return ErrOtherKey
}

func (s *Session) acceptsKey(key string) bool { return !s.Bound || s.Key == key }

func (s *Session) setKey(key string) { s.Key, s.Bound = key, key != "" }

// keyColumn maps Key and Bound to their column, where null is no key.
type keyColumn struct{ s *Session }

func (c keyColumn) Scan(src any) error {
	var key value.Text
	err := key.Scan(src)
	c.s.setKey(string(key))
	return err
}

func (c keyColumn) Value() (driver.Value, error) { return value.Text(c.s.Key).Value() }

// bindAtOpening gives a new session the key that it has from its start.
func (s *Session) bindAtOpening(rules policy.Policy, req Request) error {
	switch admin := req.Impersonator; {
	case admin != nil && admin.Kind == s.Kind:
		s.setKey(admin.Key) // The admin's browser goes on proving its one key, for both sessions.
	case s.Kind != Token, rules.Binding == policy.BindingOff:
	case req.KeyFault != nil:
		return req.KeyFault
	case req.Key == "" && rules.Binding == policy.BindingRequired:
		return errKeyRequired
	default:
		s.setKey(req.Key)
	}
	return nil
}

// refusalInterval bounds how many events a stolen credential can cause.
const refusalInterval = value.Hour

// RefuseWithoutKey records that a session's credential came without its key, and returns the refusal.
func (e *Engine) RefuseWithoutKey(ctx context.Context, s *Session, ip string, refusal error) error {
	now := e.db.Now()
	if last, seen := e.keyRefusals.Get(s.ID); seen && now.Sub(last) < refusalInterval {
		return refusal
	}
	e.keyRefusals.Add(s.ID, now)
	err := e.db.Write(ctx, func(tx *db.Tx) error {
		first, err := tx.Exec(`UPDATE sessions SET key_refused_at = $2 WHERE id = $1 AND coalesce(key_refused_at, 0) <= $3`,
			s.ID, now, now.Add(-refusalInterval))
		if first > 0 {
			audit.Record(tx, s.Event("session.key_missing", audit.System, audit.Detail{"ipAddress": e.cleanAddress(ip)}))
		}
		return err
	})
	if err != nil && ctx.Err() == nil {
		e.log.Warn("cannot record a request that lacked its session's key", "sessionId", s.ID, "error", err)
	}
	return refusal
}
