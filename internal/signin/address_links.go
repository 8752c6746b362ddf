package signin

import (
	"context"
	"errors"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
)

// ErrNotOwner refuses a link whose holder has not shown that the account is theirs.
var ErrNotOwner = fault.Unauthorized.New("PASSWORD_REQUIRED", "open this link where you are signed in, or open it in a browser and give your password")

var errVerifiedAlready = fault.Invalid.New("EMAIL_ALREADY_VERIFIED", "this address is verified already: if the account is not yours, reset its password")

// AddressLink is a mailed link that verifies or changes an address.
//
// Mail scanners follow links, and so may the owner of an address that a stranger has
// registered. So the link alone does nothing: its holder must also show that the account is theirs.
type AddressLink struct {
	User  *user.User
	Email string // where it was mailed

	token, purpose string
}

// Changes reports whether the link gives its user a new address.
func (link *AddressLink) Changes() bool { return link.purpose == changeAddress }

// FindAddressLink returns the link of a token, and uses nothing up.
func (s *Service) FindAddressLink(ctx context.Context, q db.Querier, realm, token string) (*AddressLink, error) {
	t, err := ticket.Find(ctx, q, s.DB.Now(), realm, token, verifyOnRequest, verifyAtSignIn, changeAddress)
	if err != nil {
		return nil, err
	}
	if t == nil || t.Subject == "" {
		return nil, ErrBadLink
	}
	link := &AddressLink{Email: t.Payload, token: token, purpose: t.Purpose}
	if link.User, err = user.Get(ctx, q, t.Subject); errors.Is(err, user.ErrNotFound) {
		return nil, ErrBadLink
	} else if err != nil {
		return nil, err
	}
	if !link.Changes() && link.Email != link.User.Email { // The address changed while the mail was being asked for.
		return nil, ErrBadLink
	}
	return link, nil
}

// FollowAddressLink acts on a link if the client is its user's own. byScript says that no browser is loading a page.
func (s *Service) FollowAddressLink(ctx context.Context, link *AddressLink, from Client, byScript bool) error {
	switch {
	case from.Session != nil && from.Session.UserID == link.User.ID && from.Session.ImpersonatedBy == "":
	case link.Changes():
		return ErrNotOwner
	case link.User.EmailVerified:
		return nil
	case byScript && link.purpose == verifyOnRequest && !s.Config.Strict && !s.mustVerify(link.User):
		// Programs that were written before this rule follow such a link with no session.
	default:
		known, err := s.Recognize(ctx, s.DB, link.User, from)
		if err != nil {
			return err
		}
		if !known.SameDevice {
			return ErrNotOwner
		}
	}
	return s.ApplyAddressLink(ctx, link, NothingToConfirm)
}

// ApplyAddressLink verifies or changes the address, for a holder who has shown that the account is theirs.
func (s *Service) ApplyAddressLink(ctx context.Context, link *AddressLink, confirm Confirmation) error {
	return s.withAddressLink(ctx, link, func(tx *db.Tx, u *user.User) error {
		if err := confirm(tx); err != nil {
			return err
		}
		if link.Changes() {
			return s.ChangeAddress(ctx, tx, u, link.Email)
		}
		return MarkVerified(tx, u) // The link stays good, as people open it twice.
	})
}

// RejectAddressLink is for the owner of a mailbox who did not ask for the link. A change is
// cancelled. An account that someone else registered under the address is taken from them.
func (s *Service) RejectAddressLink(ctx context.Context, link *AddressLink) error {
	return s.withAddressLink(ctx, link, func(tx *db.Tx, u *user.User) error {
		if link.Changes() {
			ticket.RevokeFor(tx, u.ID, changeAddress)
			return nil
		}
		if u.EmailVerified {
			return errVerifiedAlready
		}
		return s.dropCredentials(ctx, tx, u)
	})
}

// withAddressLink locks a link's user, and runs fn if the link is still good.
func (s *Service) withAddressLink(ctx context.Context, link *AddressLink, fn func(*db.Tx, *user.User) error) error {
	return s.DB.Write(ctx, func(tx *db.Tx) error {
		user.LockAll(tx, `id = $1`, link.User.ID)
		current, err := s.FindAddressLink(ctx, tx, link.User.Realm, link.token)
		if err != nil {
			return err
		}
		return fn(tx, current.User)
	})
}
