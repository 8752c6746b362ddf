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

func mountUsers(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /admin/list-users", ID: "adminListUsers", Access: adminsOnly("LIST_USERS"),
		Summary: "List and search users"}, listUsers)
	web.Handle(g, web.Route{Pattern: "GET /admin/get-user", ID: "adminGetUser", Access: adminsOnly("GET_USER"),
		Summary: "Get a user"}, getUser)
	web.Handle(g, web.Route{Pattern: "POST /admin/create-user", ID: "adminCreateUser", Access: adminsOnly("CREATE_USERS"),
		Fields: web.AllUserFields.Within("data"), Strict: true,
		Summary: "Create a user"}, createUser)
	web.Handle(g, web.Route{Pattern: "POST /admin/update-user", ID: "adminUpdateUser", Access: adminsOnly("UPDATE_USERS"),
		Fields: web.AllUserFields.Within("data"), Strict: true,
		Summary: "Change a user"}, updateUser)
	web.Handle(g, web.Route{Pattern: "POST /admin/remove-user", ID: "adminRemoveUser", Access: adminsOnly("DELETE_USERS"),
		Summary: "Delete a user"}, removeUser)
	web.Handle(g, web.Route{Pattern: "POST /admin/set-role", ID: "adminSetRole", Access: adminsOnly("CHANGE_USERS_ROLE"),
		Summary: "Set a user's roles"}, setRole)
	web.Handle(g, web.Route{Pattern: "POST /admin/set-user-password", ID: "adminSetPassword", Access: adminsOnly("SET_USERS_PASSWORD"),
		Summary: "Set a user's password, and end their sessions"}, setPassword)
	web.Handle(g, web.Route{Pattern: "POST /admin/ban-user", ID: "adminBanUser", Access: adminsOnly("BAN_USERS"),
		Summary: "Ban a user, and end their sessions"}, ban)
	web.Handle(g, web.Route{Pattern: "POST /admin/unban-user", ID: "adminUnbanUser", Access: adminsOnly("BAN_USERS"),
		Summary: "Lift a ban"}, unban)
}

var (
	errBanSelf    = fault.Invalid.New("YOU_CANNOT_BAN_YOURSELF", "you cannot ban yourself")
	errRemoveSelf = fault.Invalid.New("YOU_CANNOT_REMOVE_YOURSELF", "you cannot remove yourself")
)

type userList struct {
	Users  []user.User `json:"users"`
	Total  int64       `json:"total"`
	Limit  int         `json:"limit,omitempty"`
	Offset int         `json:"offset,omitempty"`
}

func listUsers(c *web.Call, _ web.Search) (*userList, error) {
	search, err := db.ParseSearch(c.Query)
	if err != nil {
		return nil, err
	}
	users, total, err := user.Search(c.Context(), c.DB, c.Realm.Name, search)
	return &userList{users, total, search.Limit, search.Offset}, err
}

type getUserInput struct {
	ID string `query:"id" required:"true"`
}

func getUser(c *web.Call, in getUserInput) (*user.User, error) { return findUser(c, "id", in.ID) }

type oneUser struct {
	User *user.User `json:"user"`
}

// takenIsInvalid makes a taken address a 400. Better Auth has that on these routes, and a 422 at sign-up.
func takenIsInvalid(err error) error {
	if errors.Is(err, user.ErrTaken) {
		return fault.Invalid.New(user.ErrTaken.Code, "%s", user.ErrTaken.Message)
	}
	return err
}

type createUserInput struct {
	account.NewUser
	Role value.Joined `json:"role"`
	Data struct {
		Role  value.Joined `json:"role"`
		Image value.Text   `json:"image"`
	} `json:"data"`
}

func createUser(c *web.Call, in createUserInput) (oneUser, error) {
	n := in.NewUser
	n.Realm, n.Role, n.Image = c.Realm.Name, string(cmp.Or(in.Role, in.Data.Role)), in.Data.Image
	n.Fields = c.Fields
	u, err := c.Accounts.Create(c.Context(), actor(c), n)
	return oneUser{u}, takenIsInvalid(err)
}

// updateWith applies the change that decide returns for the locked user. Admins cannot ban themselves.
func updateWith(c *web.Call, ref userRef, decide func(*user.User) (account.Change, error)) (*user.User, error) {
	u, err := ref.find(c)
	if err != nil {
		return nil, err
	}
	u, err = c.Accounts.Revise(c.Context(), actor(c), u.ID, func(locked *user.User) (account.Change, error) {
		change, err := decide(locked)
		if err == nil && locked.ID == c.Caller.UserID && change.Active != nil && !*change.Active {
			return change, errBanSelf
		}
		return change, err
	})
	return u, takenIsInvalid(err)
}

func update(c *web.Call, ref userRef, change account.Change) (oneUser, error) {
	u, err := updateWith(c, ref, func(*user.User) (account.Change, error) { return change, nil })
	return oneUser{u}, err
}

type setRoleInput struct {
	userRef
	Role value.Joined `json:"role" required:"true"`
}

func setRole(c *web.Call, in setRoleInput) (oneUser, error) {
	return update(c, in.userRef, account.Change{Role: new(string(in.Role))})
}

const longestBan = 36500 * value.Day

type banInput struct {
	userRef
	Reason  string  `json:"banReason"`
	Seconds float64 `json:"banExpiresIn" doc:"In seconds; the default is for good."`
}

func ban(c *web.Call, in banInput) (oneUser, error) {
	if in.Seconds < 0 || in.Seconds > longestBan.Std().Seconds() {
		return oneUser{}, fault.Field("banExpiresIn", "must be a number of seconds from 0 (for good) to %d", longestBan.Seconds())
	}
	span := value.Duration(in.Seconds * float64(value.Second))
	return update(c, in.userRef, account.Change{Active: new(false), BanReason: in.Reason, BanFor: span})
}

func unban(c *web.Call, in userRef) (oneUser, error) {
	return update(c, in, account.Change{Active: new(true)})
}

type setPasswordInput struct {
	userRef
	Password string `json:"newPassword" required:"true"`
}

func setPassword(c *web.Call, in setPasswordInput) (web.Status, error) {
	u, err := in.find(c)
	if err != nil {
		return web.Status{}, err
	}
	return web.Done(c.Accounts.SetPassword(c.Context(), actor(c), u.ID, "newPassword", in.Password))
}

func removeUser(c *web.Call, in userRef) (web.Success, error) {
	u, err := in.find(c)
	if err != nil {
		return web.Success{}, err
	}
	if u.ID == c.Caller.UserID {
		return web.Success{}, errRemoveSelf
	}
	return web.Succeeded(c.Accounts.DeleteByID(c.Context(), actor(c), u.ID))
}

// userData is the data of update-user. It is decoded strictly: a field that is not stored must not seem to be.
type userData struct {
	account.Profile
	Role       *value.Joined              `json:"role"`
	Banned     *bool                      `json:"banned"`
	BanReason  value.Optional[string]     `json:"banReason"`
	BanExpires value.Optional[value.Time] `json:"banExpires"`
	Password   *string                    `json:"password" doc:"-"`
}

func (d userData) change(u *user.User, now value.Time) (account.Change, error) {
	change := account.Change{Profile: d.Profile, Role: (*string)(d.Role)}
	switch {
	case d.IsZero() && d.Role == nil && d.Password == nil && d.Banned == nil && !d.BanReason.Set && !d.BanExpires.Set:
		return change, fault.Invalid.New("NO_DATA_TO_UPDATE", "data holds nothing to change")
	case d.Password != nil:
		return change, fault.Invalid.New("PASSWORD_CANNOT_BE_UPDATED_VIA_UPDATE_USER", "data.password cannot be set here: use set-user-password")
	case d.Banned == nil && !d.BanReason.Set && !d.BanExpires.Set:
		return change, nil
	}
	// What is left out of a ban that is in force stays as it is.
	banned, reason, expires := !u.Active(now), "", value.Time(0)
	if banned {
		reason, expires = string(u.BanReason), u.BanExpires
	}
	if d.Banned != nil {
		banned = *d.Banned
	}
	if d.BanReason.Set {
		reason = d.BanReason.Value
	}
	if d.BanExpires.Set {
		expires = d.BanExpires.Value
	}
	change.Active, change.BanReason = new(!banned), reason
	if banned && expires != 0 {
		if change.BanFor = expires.Sub(now); expires <= now || expires > now.Add(longestBan) {
			return change, fault.Field("data.banExpires", "must be in the future, by at most %s", longestBan)
		}
	}
	return change, nil
}

type updateUserInput struct {
	userRef
	Data userData `json:"data" required:"true"`
}

func updateUser(c *web.Call, in updateUserInput) (*user.User, error) {
	in.Data.Fields = c.Fields
	return updateWith(c, in.userRef, func(locked *user.User) (account.Change, error) { return in.Data.change(locked, c.DB.Now()) })
}
