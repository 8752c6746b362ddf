package twofactor

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// TrustLifetime counts from the last sign-in on the trusted device.
const TrustLifetime = 30 * value.Day

// Trust is a ticket, so whatever voids a user's tickets, such as a new password, ends it too.
const trustPurpose = "trusted device"

// Trust returns a token that stands in for a user's second factor at one sign-in.
func Trust(tx *db.Tx, u *user.User) string {
	return ticket.Issue(tx, ticket.Ticket{Purpose: trustPurpose, Realm: u.Realm, Subject: u.ID}, TrustLifetime)
}

// RenewTrust exchanges a user's token for its successor. It returns "" if the token is not good for that user.
func RenewTrust(ctx context.Context, tx *db.Tx, u *user.User, token string) (string, error) {
	if token == "" {
		return "", nil
	}
	t, err := ticket.Find(ctx, tx, tx.Now(), u.Realm, token, trustPurpose)
	if err != nil || t == nil || t.Subject != u.ID { // Another user's token stays good for them.
		return "", err
	}
	if _, err := ticket.Redeem(ctx, tx, trustPurpose, u.Realm, token); err != nil {
		return "", err
	}
	return Trust(tx, u), nil
}
