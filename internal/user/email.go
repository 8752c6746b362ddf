package user

import (
	"context"
	"slices"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/value"
)

// ParseEmail checks an address, and returns it in the form that is stored. See input.Email.
func ParseEmail(text string) (string, error) { return input.Email(text) }

// ByEmail returns the user who has an address from ParseEmail, in any spelling, or nil.
// Where two users have spellings of one address, each is found by their own.
//
// Mail for that user must go to their Email, and not to the address as it was typed.
func ByEmail(ctx context.Context, q db.Querier, realm, email string) (*User, error) {
	users, err := allByEmail(ctx, q, realm, email)
	if err != nil || len(users) == 0 {
		return nil, err
	}
	exact := slices.IndexFunc(users, func(u User) bool { return u.Email == email })
	return &users[max(exact, 0)], nil
}

// ResolveEmail is ByEmail that also returns the spelling to go on with, and to send
// mail to: the user's own or, if there is none, the one that Create would store.
func ResolveEmail(ctx context.Context, q db.Querier, realm, email string) (string, *User, error) {
	u, err := ByEmail(ctx, q, realm, email)
	if err != nil {
		return "", nil, err
	}
	if u == nil {
		return input.StoredEmail(email), nil, nil
	}
	return u.Email, u, nil
}

// allByEmail returns the users who have a spelling of the address, oldest first.
// It is a union so that each half uses its own index, on both databases.
func allByEmail(ctx context.Context, q db.Querier, realm, email string) ([]User, error) {
	return db.All(ctx, q, (*User).Fields, selectUsers+`realm = $1 AND email IN ($2, $3)
		UNION ALL `+selectUsers+`email_key = $3 AND email_key <> '' AND realm = $1 AND email NOT IN ($2, $3)
		ORDER BY created_at, id`, realm, email, input.EmailKey(email))
}

// emailKey returns the column email_key of a stored address.
func emailKey(email string) value.Text {
	if !input.HasOtherSpellings(email) {
		return ""
	}
	return value.Text(input.EmailKey(email))
}

// checkEmailFree returns ErrTaken if another user has u's address in any spelling.
// The unique indexes decide races, but do not cover every spelling that an earlier release stored.
func checkEmailFree(tx *db.Tx, u *User) error {
	holders, err := allByEmail(context.Background(), tx, u.Realm, u.Email) // A transaction has its own context.
	if err != nil {
		return err
	}
	if slices.ContainsFunc(holders, func(holder User) bool { return holder.ID != u.ID }) {
		return ErrTaken
	}
	return nil
}

// ChangeEmail gives a locked user an address from ParseEmail, or returns ErrTaken.
func ChangeEmail(tx *db.Tx, u *User, email string) error {
	u.Email = input.StoredEmail(email)
	if err := checkEmailFree(tx, u); err != nil {
		return err
	}
	_, err := tx.Exec(`UPDATE users SET email = $2, email_key = $3 WHERE id = $1`, u.ID, u.Email, emailKey(u.Email))
	if db.IsDuplicate(err) {
		return ErrTaken
	}
	return err
}

// PendingEmailKey returns the column email_key for a row that is written without
// Create or ChangeEmail. FillEmailKeys must run afterwards.
func PendingEmailKey(email string) *string {
	if !input.HasOtherSpellings(email) {
		return nil
	}
	return new("")
}

// FillEmailKeys computes the keys that a migration or an import has left pending.
// Until then those users are found by their exact spelling only. A user whose key
// an older user holds stays pending, and gets the key once it is free.
func FillEmailKeys(ctx context.Context, d *db.DB) error {
	const batch = 500
	var last User
	for {
		pending, err := db.All(ctx, d, (*User).Fields,
			selectUsers+`email_key = '' AND (created_at, id) > ($1, $2) ORDER BY created_at, id LIMIT $3`, int64(last.CreatedAt), last.ID, batch)
		if err != nil || len(pending) == 0 {
			return err
		}
		err = d.Write(ctx, func(tx *db.Tx) error {
			ids := make([]string, len(pending))
			for i, u := range pending {
				ids[i] = u.ID
			}
			LockAll(tx, `id = ANY($1)`, ids)
			for _, u := range pending {
				tx.Do(`UPDATE users SET email_key = $4 WHERE id = $1 AND email = $3
					AND NOT EXISTS (SELECT 1 FROM users WHERE email_key = $4 AND email_key <> '' AND realm = $2)`, u.ID, u.Realm, u.Email, emailKey(u.Email))
			}
			return nil
		})
		if err != nil {
			return err
		}
		last = pending[len(pending)-1]
	}
}

// SharingAnAddress returns the groups of users whose addresses are spellings of one
// another. Only an earlier release could store them.
func SharingAnAddress(ctx context.Context, q db.Querier) ([][]User, error) {
	// A group has a user whose key is pending, or one whose key is another's plain address.
	suspects, err := db.All(ctx, q, (*User).Fields, selectUsers+`email_key = ''
		UNION ALL `+selectUsers+`email_key <> '' AND email_key <> email
			AND EXISTS (SELECT 1 FROM users other WHERE other.realm = users.realm AND other.email = users.email_key)
		ORDER BY created_at, id`)
	if err != nil {
		return nil, err
	}
	var groups [][]User
	groupOf := map[[2]string]int{}
	for _, suspect := range suspects {
		users, err := allByEmail(ctx, q, suspect.Realm, suspect.Email)
		if err != nil {
			return nil, err
		}
		key := [2]string{suspect.Realm, input.EmailKey(suspect.Email)}
		if _, known := groupOf[key]; !known {
			groupOf[key] = len(groups)
			groups = append(groups, nil)
		}
		group := &groups[groupOf[key]]
		for _, u := range users {
			if !slices.ContainsFunc(*group, func(member User) bool { return member.ID == u.ID }) {
				*group = append(*group, u)
			}
		}
	}
	return slices.DeleteFunc(groups, func(group []User) bool { return len(group) < 2 }), nil
}
