package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/user"
)

// realmFlags are shared by the commands that deal with users and what belongs to them.
type realmFlags struct {
	Realm string `help:"Keep to one realm. Without it, lists show all realms and an address means the main one's user." placeholder:"NAME"`
	output
}

type pageFlags struct {
	Limit  string `help:"How many rows, up to 1000." default:"50"`
	Cursor string `help:"Go on where an earlier page ended."`
}

func (p pageFlags) page() (db.Page, error) { return db.ParsePage(p.Limit, p.Cursor) }

// shell is what a command works with: the open database, and the flags for realm and output.
type shell struct {
	*app.App
	realmFlags
}

// print is output.print for results that hold users or sessions, which have the app's own fields.
func (s shell) print(result any, describe func(*table)) error {
	s.Config.Fields.Attach(&result)
	return s.output.print(result, describe)
}

// printLine is print for a result that one line describes.
func (s shell) printLine(result any, format string, args ...any) error {
	s.Config.Fields.Attach(&result)
	return s.output.printLine(result, format, args...)
}

// with opens the database, runs work and closes it again.
func (f realmFlags) with(ctx context.Context, open func(context.Context) (*app.App, error), work func(shell) error) error {
	a, err := open(ctx)
	if err != nil {
		return err
	}
	if a.Config.Realm(f.Realm) == nil {
		err = fmt.Errorf("the realm %q is not in the config file", f.Realm)
	} else {
		err = work(shell{a, f})
	}
	return errors.Join(err, a.Close())
}

func (s shell) includesRealm(realm string) bool { return s.Realm == "" || s.Realm == realm }

// user finds a user by id or by address.
func (s shell) user(ctx context.Context, name string) (*user.User, error) {
	if !strings.Contains(name, "@") {
		if err := db.StoredIDs(ctx, s.DB, &name); err != nil {
			return nil, err
		}
		u, err := user.Get(ctx, s.DB, name)
		if err == nil && !s.includesRealm(u.Realm) {
			return nil, fmt.Errorf("that user is in the realm %s, not %s", u.Realm, s.Realm)
		}
		return u, err
	}
	email, err := user.ParseEmail(name)
	if err != nil {
		return nil, err
	}
	realm := cmp.Or(s.Realm, config.MainRealm)
	u, err := user.ByEmail(ctx, s.DB, realm, email)
	if u == nil && err == nil {
		return nil, fmt.Errorf("the realm %s has no user %s", realm, email)
	}
	return u, err
}

// historyFlags filter a list of past events. Ids are not checked, because the user or tenant may have been deleted.
type historyFlags struct {
	User   string `help:"Only this user's, by address or id."`
	Tenant string `help:"Only this tenant's." placeholder:"ID"`
}

func (h historyFlags) userID(ctx context.Context, s shell) (string, error) {
	if !strings.Contains(h.User, "@") {
		return db.StoredID(ctx, s.DB, h.User)
	}
	u, err := s.user(ctx, h.User)
	if err != nil {
		return "", err
	}
	return u.ID, nil
}

// filterOf returns a filter's list for one value: nil, which matches everything, if it is empty.
func filterOf(id string) []string {
	if id == "" {
		return nil
	}
	return []string{id}
}

// emailLookup returns a function that gives a user's address, or their id if they have been deleted.
func (s shell) emailLookup(ctx context.Context) func(id string) string {
	known := map[string]string{"": ""}
	return func(id string) string {
		if _, ok := known[id]; !ok {
			known[id] = id
			if u, err := user.Get(ctx, s.DB, id); err == nil {
				known[id] = u.Email
			}
		}
		return known[id]
	}
}
