package emailotp

import (
	"context"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/mail"
	"github.com/sojourn/sojourn/internal/signin"
)

// forChangeOf returns the purpose of a user's codes for a new address. No other user can give them.
func forChangeOf(userID string) Purpose { return Purpose("change-email " + userID) }

// RequestAddressChange mails a code to a user's new address, unless another user has that.
func (m Method) RequestAddressChange(ctx context.Context, caller signin.Caller, newEmail string) error {
	if _, err := m.Strategy(config.EmailOTP); err != nil {
		return err
	}
	to, err := m.AllowAddressChange(ctx, caller, newEmail)
	if err != nil {
		return err
	}
	return m.mailCode(ctx, forChangeOf(caller.UserID), to, mail.Message{Template: "change-address-code", Discard: to.User != nil})
}

// ChangeAddress moves a user to the address that a code was mailed to.
func (m Method) ChangeAddress(ctx context.Context, caller signin.Caller, g Guess) error {
	purpose := forChangeOf(caller.UserID)
	attempt, err := m.check(ctx, purpose, g, caller.From)
	if err != nil {
		return err
	}
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		l, err := m.Sessions.Hold(ctx, tx, &caller.Session)
		if err != nil {
			return err
		}
		if err := m.redeem(ctx, tx, purpose, attempt, g.Code); err != nil {
			return err
		}
		return m.Service.ChangeAddress(ctx, tx, &l.User, attempt.Email)
	})
}
