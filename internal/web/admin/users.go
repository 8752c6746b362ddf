package admin

import (
	"cmp"
	"errors"

	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

var (
	errBanSelf    = fault.Invalid.New("YOU_CANNOT_BAN_YOURSELF", "you cannot ban yourself")
	errRemoveSelf = fault.Invalid.New("YOU_CANNOT_REMOVE_YOURSELF", "you cannot remove yourself")
)

func listUsers(c call) error {
	search, err := db.ParseSearch(c.Query)
	if err != nil {
		return err
	}
	users, total, err := user.Search(c.Context(), c.DB, c.Realm.Name, search)
	if err != nil {
		return err
	}
	return c.OK(struct {
		Users  []user.User `json:"users"`
		Total  int64       `json:"total"`
		Limit  int         `json:"limit,omitempty"`
		Offset int         `json:"offset,omitempty"`
	}{users, total, search.Limit, search.Offset})
}

func getUser(c call) error {
	u, err := c.user("id", c.Query.Get("id"))
	if err != nil {
		return err
	}
	return c.OK(u)
}

// replyUser gives the outcome of a change to a user.
func (c call) replyUser(u *user.User, err error) error {
	if err != nil {
		return asBetterAuth(err)
	}
	return c.OK(struct {
		User *user.User `json:"user"`
	}{u})
}

// asBetterAuth makes a taken address a 400: that is what it is on these routes, though a 422 at sign-up.
func asBetterAuth(err error) error {
	if errors.Is(err, user.ErrTaken) {
		return fault.Invalid.New(user.ErrTaken.Code, "%s", user.ErrTaken.Message)
	}
	return err
}

func (r routes) createUser(c call) error {
	var body struct {
		account.NewUser
		Role value.Joined `json:"role"`
		Data struct {
			Role  value.Joined `json:"role"`
			Image value.Text   `json:"image"`
		} `json:"data"`
	}
	if err := c.DecodeStrict(&body); err != nil {
		return err
	}
	n := body.NewUser
	n.Realm, n.Role, n.Image = c.Realm.Name, string(cmp.Or(body.Role, body.Data.Role)), body.Data.Image
	return c.replyUser(r.accounts.Create(c.Context(), c.actor(), n))
}

// revision is the data of update-user. It is decoded strictly: a field that is not stored must not seem to be.
type revision struct {
	account.Profile
	Role       *value.Joined              `json:"role"`
	Banned     *bool                      `json:"banned"`
	BanReason  value.Optional[string]     `json:"banReason"`
	BanExpires value.Optional[value.Time] `json:"banExpires"`
	Password   *string                    `json:"password"`
}

func (r revision) change(u *user.User, now value.Time) (account.Change, error) {
	change := account.Change{Profile: r.Profile, Role: (*string)(r.Role)}
	switch {
	case r == (revision{}):
		return change, fault.Invalid.New("NO_DATA_TO_UPDATE", "data holds nothing to change")
	case r.Password != nil:
		return change, fault.Invalid.New("PASSWORD_CANNOT_BE_UPDATED_VIA_UPDATE_USER", "data.password cannot be set here: use set-user-password")
	case r.Banned == nil && !r.BanReason.Set && !r.BanExpires.Set:
		return change, nil
	}
	// What is left out of a ban that is in force stays as it is.
	banned, reason, expires := !u.Active(now), "", value.Time(0)
	if banned {
		reason, expires = string(u.BanReason), u.BanExpires
	}
	if r.Banned != nil {
		banned = *r.Banned
	}
	if r.BanReason.Set {
		reason = r.BanReason.Value
	}
	if r.BanExpires.Set {
		expires = r.BanExpires.Value
	}
	change.Active, change.BanReason = new(!banned), reason
	if banned && expires != 0 {
		if change.BanFor = expires.Sub(now); expires <= now || expires > now.Add(longestBan) {
			return change, fault.Field("data.banExpires", "must be in the future, by at most %s", longestBan)
		}
	}
	return change, nil
}

func (r routes) updateUser(c call, u *user.User) error {
	var body struct {
		UserID string   `json:"userId"`
		Data   revision `json:"data"`
	}
	if err := c.DecodeStrict(&body); err != nil {
		return err
	}
	u, err := r.accounts.Revise(c.Context(), c.actor(), u.ID, func(locked *user.User) (account.Change, error) {
		change, err := body.Data.change(locked, c.DB.Now())
		return change, cmp.Or(err, c.spareSelf(locked, change))
	})
	if err != nil {
		return asBetterAuth(err)
	}
	return c.OK(u)
}

func (c call) spareSelf(u *user.User, change account.Change) error {
	if u.ID == c.admin.UserID && change.Active != nil && !*change.Active {
		return errBanSelf
	}
	return nil
}

func (r routes) update(c call, u *user.User, change account.Change) (*user.User, error) {
	if err := c.spareSelf(u, change); err != nil {
		return nil, err
	}
	return r.accounts.Update(c.Context(), c.actor(), u.ID, change)
}

func (r routes) setRole(c call, u *user.User) error {
	var body struct {
		Role value.Joined `json:"role"`
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	return c.replyUser(r.update(c, u, account.Change{Role: new(string(body.Role))}))
}

const longestBan = 36500 * value.Day

func (r routes) ban(c call, u *user.User) error {
	var body struct {
		Reason  string  `json:"banReason"`
		Seconds float64 `json:"banExpiresIn"`
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	if body.Seconds < 0 || body.Seconds > longestBan.Std().Seconds() {
		return fault.Field("banExpiresIn", "must be a number of seconds from 0 (for good) to %d", longestBan.Seconds())
	}
	span := value.Duration(body.Seconds * float64(value.Second))
	return c.replyUser(r.update(c, u, account.Change{Active: new(false), BanReason: body.Reason, BanFor: span}))
}

func (r routes) unban(c call, u *user.User) error {
	return c.replyUser(r.update(c, u, account.Change{Active: new(true)}))
}

func (r routes) setPassword(c call, u *user.User) error {
	var body struct {
		Password string `json:"newPassword"`
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	if err := r.accounts.SetPassword(c.Context(), c.actor(), u.ID, "newPassword", body.Password); err != nil {
		return err
	}
	return c.OK(web.Status)
}

func (r routes) removeUser(c call, named *user.User) error {
	if named.ID == c.admin.UserID {
		return errRemoveSelf
	}
	err := c.DB.Write(c.Context(), func(tx *db.Tx) error {
		u, err := user.Lock(c.Context(), tx, named.ID)
		if err != nil {
			return err
		}
		return r.accounts.Delete(c.Context(), tx, c.actor(), u)
	})
	if err != nil {
		return err
	}
	return c.OK(web.Success)
}
