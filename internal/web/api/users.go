package api

import (
	"cmp"
	"net/http"

	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func mountUsers(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /api/v1/users", ID: "createUser", Access: web.GlobalAdmin, Fields: web.AllUserFields, Strict: true, Status: http.StatusCreated,
		Summary: "Create a user"}, createUser)
	web.Handle(g, web.Route{Pattern: "GET /api/v1/users", ID: "listUsers", Access: web.GlobalAdmin,
		Summary: "List and search users"}, listUsers)
	web.Handle(g, web.Route{Pattern: "GET /api/v1/users/{id}", ID: "getUser", Access: web.GlobalAdmin,
		Summary: "Get a user with their memberships"}, getUser)
	web.Handle(g, web.Route{Pattern: "PATCH /api/v1/users/{id}", ID: "updateUser", Access: web.GlobalAdmin, Fields: web.AllUserFields, Strict: true,
		Summary: "Change a user; deactivating ends their sessions"}, updateUser)
	web.Handle(g, web.Route{Pattern: "DELETE /api/v1/users/{id}", ID: "deleteUser", Access: web.GlobalAdmin,
		Summary: "Delete a user, and end their sessions"}, deleteUser)
}

func createUser(c *web.Call, in account.NewUser) (user.View, error) {
	in.Realm, in.Fields = c.Realm.Name, c.Fields
	u, err := c.Accounts.Create(c.Context(), c.Operator.Actor, in)
	return showUser(c, u, err)
}

func showUser(c *web.Call, u *user.User, err error) (user.View, error) {
	if err != nil {
		return user.View{}, err
	}
	return u.ViewAt(c.DB.Now()), nil
}

type listUsersInput struct {
	web.Paging
	Search string `query:"search"`
	Q      string `query:"q" doc:"Another name for search."`
	Email  string `query:"email" doc:"One whole address."`
}

type userPage struct {
	Users      []user.View `json:"users"`
	NextCursor value.Text  `json:"nextCursor"`
}

func listUsers(c *web.Call, in listUsersInput) (*userPage, error) {
	page, err := in.Page()
	if err != nil {
		return nil, err
	}
	filter := user.Filter{Realm: c.Realm.Name, Search: cmp.Or(in.Search, in.Q)}
	if c.Query.Has("email") { // An empty address must not list everyone.
		if filter.Email, err = user.ParseEmail(in.Email); err != nil {
			return nil, err
		}
	}
	users, next, err := user.List(c.Context(), c.DB, filter, page)
	views := make([]user.View, len(users))
	for i := range users {
		views[i] = users[i].ViewAt(c.DB.Now())
	}
	return &userPage{views, next}, err
}

// findUser returns a user, who must be of the realm if the request names one.
func findUser(c *web.Call, id string) (*user.User, error) {
	u, err := user.Get(c.Context(), c.DB, id)
	if err == nil && c.RealmNamed && u.Realm != c.Realm.Name {
		return nil, user.ErrNotFound
	}
	return u, err
}

// changeUser runs fn in a transaction, with the user locked.
func changeUser[T any](c *web.Call, id string, fn func(*db.Tx, *user.User) (T, error)) (none T, err error) {
	if _, err := findUser(c, id); err != nil {
		return none, err
	}
	return db.Transact(c.Context(), c.DB, func(tx *db.Tx) (T, error) {
		u, err := user.Lock(c.Context(), tx, id)
		if err != nil {
			return none, err
		}
		return fn(tx, u)
	})
}

type userDetails struct {
	user.View
	Memberships []org.Member `json:"memberships"`
}

// MarshalJSON implements json.Marshaler.
func (d userDetails) MarshalJSON() ([]byte, error) {
	return value.MergeJSON(d.View, map[string]any{"memberships": d.Memberships})
}

func getUser(c *web.Call, in byID) (*userDetails, error) {
	u, err := findUser(c, in.ID)
	if err != nil {
		return nil, err
	}
	memberships, err := org.Memberships(c.Context(), c.DB, u.ID)
	return &userDetails{u.ViewAt(c.DB.Now()), memberships}, err
}

type updateUserInput struct {
	byID
	account.Change
	Name     *string `json:"name"`
	Email    *string `json:"email"`
	Password *string `json:"password" doc:"A new one ends the user's sessions."`
}

func updateUser(c *web.Call, in updateUserInput) (user.View, error) {
	if _, err := findUser(c, in.ID); err != nil {
		return user.View{}, err
	}
	in.Profile = account.Profile{Name: in.Name, Email: in.Email, Fields: c.Fields}
	if in.Email != nil {
		in.Profile.EmailVerified = new(true) // An admin vouches for an address here, as when they create a user.
	}
	if in.Password != nil {
		hash, err := c.Accounts.HashNew(c.Context(), "password", *in.Password)
		if err != nil {
			return user.View{}, err
		}
		in.PasswordHash = hash
	}
	u, err := c.Accounts.Update(c.Context(), c.Operator.Actor, in.ID, in.Change)
	return showUser(c, u, err)
}

func deleteUser(c *web.Call, in byID) (web.NoContent, error) {
	if _, err := findUser(c, in.ID); err != nil {
		return web.NoContent{}, err
	}
	return web.NoContent{}, c.Accounts.DeleteByID(c.Context(), c.Operator.Actor, in.ID)
}
