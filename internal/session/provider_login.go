package session

import (
	"context"
	"errors"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

// ProviderLogin is a sign-in at an OpenID provider, which that provider can end later.
//
// It is recorded when the provider answers, and tied to its session when that opens. A logout
// that comes in between, as while a second factor is owed, therefore stops the sign-in too.
// The records have a table of their own, which the session check never reads.
type ProviderLogin struct {
	ProviderID string
	Subject    string
	SID        string // the provider's own session; may be empty
}

// providerLoginWait is how long a ProviderLogin is kept while it has no session. It outlasts every step of a sign-in.
const providerLoginWait = value.Hour

var errProviderLoggedOut = fault.Unauthorized.New("PROVIDER_LOGOUT", "the identity provider has ended this sign-in: start it again")

// RecordProviderLogin returns the value for Request.ProviderLoginID.
func RecordProviderLogin(tx *db.Tx, login ProviderLogin) string {
	id := value.NewID()
	tx.Do(`INSERT INTO provider_logins (id, provider_id, subject, sid, expires_at) VALUES ($1, $2, $3, $4, $5)`,
		id, login.ProviderID, login.Subject, value.Text(login.SID), tx.Now().Add(providerLoginWait))
	return id
}

// attachProviderLogin locks the record, so a logout either finds the session or has already deleted the record.
func attachProviderLogin(tx *db.Tx, loginID, sessionID string) error {
	if loginID == "" {
		return nil
	}
	attached, err := tx.Exec(`UPDATE provider_logins SET session_id = $2, expires_at = NULL WHERE id = $1 AND session_id IS NULL`, loginID, sessionID)
	if err != nil {
		return err
	}
	if attached == 0 {
		return errProviderLoggedOut
	}
	return nil
}

// EndProviderLogins ends the sessions that came from a provider's session, or from all of a subject's if there is no SID.
func (e *Engine) EndProviderLogins(ctx context.Context, tx *db.Tx, which ProviderLogin) error {
	if which.Subject == "" && which.SID == "" {
		return errors.New("the selection of provider logins is empty")
	}
	var w db.Where
	w.And("provider_id = ?", which.ProviderID)
	w.Equal("subject", which.Subject)
	w.Equal("sid", which.SID)
	ids, err := db.Column[string](ctx, tx, `DELETE FROM provider_logins WHERE `+w.String()+` RETURNING coalesce(session_id, '')`, w.Args...)
	if err != nil || len(ids) == 0 {
		return err
	}
	_, err = e.End(ctx, tx, Selection{IDs: ids}, Cause{ProviderLogout, audit.System})
	return err
}

// SweepProviderLogins deletes the records of sign-ins that never opened a session.
func (e *Engine) SweepProviderLogins(ctx context.Context) error {
	return e.db.Prune(ctx, "provider_logins")
}
