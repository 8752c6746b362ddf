package passkey

import (
	"cmp"
	"context"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/notice"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/value"
)

// Passkey is a credential's public half, with Better Auth's names and encodings.
type Passkey struct {
	ID           string     `json:"id"`
	UserID       string     `json:"userId"`
	Name         value.Text `json:"name"`
	CredentialID string     `json:"credentialID"`
	PublicKey    string     `json:"publicKey"`
	Counter      int64      `json:"counter"`
	DeviceType   string     `json:"deviceType"`
	BackedUp     bool       `json:"backedUp"`
	Transports   value.Text `json:"transports"`
	AAGUID       value.Text `json:"aaguid"`
	CreatedAt    value.Time `json:"createdAt"`
}

// The values of DeviceType.
const (
	singleDevice = "singleDevice"
	multiDevice  = "multiDevice"
)

const maxName = 256

var (
	errNotYours = fault.NotFound.New("PASSKEY_NOT_FOUND", "you have no passkey with that id")

	columns    = db.Names(`id user_id name credential_id public_key counter device_type backed_up transports aaguid created_at`)
	selectKeys = `SELECT ` + columns.String() + ` FROM passkeys WHERE `
)

func (k *Passkey) fields() []any {
	return []any{&k.ID, &k.UserID, &k.Name, &k.CredentialID, &k.PublicKey, &k.Counter, &k.DeviceType, &k.BackedUp, &k.Transports, &k.AAGUID, &k.CreatedAt}
}

// List returns a user's passkeys, oldest first.
func List(ctx context.Context, q db.Querier, userID string) ([]Passkey, error) {
	return db.All(ctx, q, (*Passkey).fields, selectKeys+`user_id = $1 ORDER BY created_at, id`, userID)
}

// Rename renames one of the caller's passkeys.
func (m Method) Rename(ctx context.Context, l *session.Live, id, name string) (*Passkey, error) {
	if err := cmp.Or(fault.Required("name", name), fault.Line("name", name, maxName)); err != nil {
		return nil, err
	}
	return m.change(ctx, l, id, func(tx *db.Tx, key *Passkey) error {
		key.Name = value.Text(name)
		tx.Do(`UPDATE passkeys SET name = $2 WHERE id = $1`, key.ID, key.Name)
		key.record(tx, "passkey.renamed", l)
		return nil
	})
}

// Delete removes one of the caller's passkeys.
func (m Method) Delete(ctx context.Context, l *session.Live, id string) error {
	_, err := m.change(ctx, l, id, func(tx *db.Tx, key *Passkey) error {
		tx.Do(`DELETE FROM passkeys WHERE id = $1`, key.ID)
		signin.RevokeChallenges(tx, l.UserID) // One of them may have begun with this passkey.
		key.record(tx, "passkey.deleted", l)
		return m.Notices.Send(ctx, tx, notice.PasskeyRemoved, &l.User, nil)
	})
	return err
}

// change runs fn on one of the caller's passkeys, with the caller locked.
func (m Method) change(ctx context.Context, l *session.Live, id string, fn func(*db.Tx, *Passkey) error) (*Passkey, error) {
	if err := cmp.Or(fault.Required("id", id), fault.Line("id", id, maxName)); err != nil {
		return nil, err
	}
	return db.Transact(ctx, m.DB, func(tx *db.Tx) (*Passkey, error) {
		if _, err := m.Sessions.Hold(ctx, tx, &l.Session); err != nil {
			return nil, err
		}
		key, err := db.One(ctx, tx, (*Passkey).fields, selectKeys+`id = $1 AND user_id = $2`, id, l.UserID)
		if err != nil {
			return nil, err
		}
		if key == nil {
			return nil, errNotYours
		}
		return key, fn(tx, key)
	})
}

func (k *Passkey) record(tx *db.Tx, event string, l *session.Live) {
	audit.Record(tx, l.User.Event(event, l.Actor(), audit.Detail{"passkeyId": k.ID, "name": string(k.Name)}))
}
