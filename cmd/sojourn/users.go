package main

import (
	"cmp"
	"context"

	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

type usersCommand struct {
	realmFlags

	List               listUsers          `cmd:"" default:"withargs" help:"List users, newest first."`
	Create             createUser         `cmd:"" help:"Create a user, with a password from a prompt or standard input."`
	SetRole            setRole            `cmd:"" help:"Change a user's role."`
	SetPassword        setPassword        `cmd:"" help:"Set a password from a prompt or standard input, and end the user's sessions."`
	RemoveSecondFactor removeSecondFactor `cmd:"" help:"Remove the second factor of a user who has lost it."`
	Deactivate         deactivateUser     `cmd:"" help:"End a user's sessions and refuse their sign-ins."`
	Activate           activateUser       `cmd:"" help:"Let a deactivated user sign in again."`
}

type listUsers struct {
	Search string `help:"Part of an address or a name, or a whole id." placeholder:"TEXT"`
	pageFlags
}

func (l listUsers) Run(ctx context.Context, root *cli) error {
	page, err := l.page()
	if err != nil {
		return err
	}
	return root.Users.with(ctx, root.open, func(s shell) error {
		users, next, err := user.List(ctx, s.DB, user.Filter{Realm: s.Realm, Search: l.Search}, page)
		if err != nil {
			return err
		}
		views := make([]user.View, len(users))
		for i := range users {
			views[i] = users[i].ViewAt(s.DB.Now())
		}
		return s.print(struct {
			Users      []user.View `json:"users"`
			NextCursor value.Text  `json:"nextCursor"`
		}{views, next}, func(t *table) {
			t.row("ID", "REALM", "EMAIL", "ROLE", "ACTIVE", "CREATED", "NAME")
			for _, u := range views {
				t.row(u.ID, u.Realm, u.Email, u.Role, u.Active, u.CreatedAt, u.Name)
			}
			t.more(next)
		})
	})
}

type createUser struct {
	Email      string `arg:"" help:"Their address, which counts as verified."`
	Name       string `help:"Their name."`
	Role       string `help:"user, admin or one of auth.roles." default:"user"`
	NoPassword bool   `help:"Set no password: they sign in another way."`

	Field map[string]string `help:"A value for one of auth.userFields. Repeat it for each." placeholder:"NAME=VALUE" mapsep:"none"`
}

func (c createUser) Run(ctx context.Context, root *cli) (err error) {
	n := account.NewUser{Realm: cmp.Or(root.Users.Realm, config.MainRealm), Name: c.Name, Role: c.Role}
	if n.Email, err = user.ParseEmail(c.Email); err != nil {
		return err
	}
	if !c.NoPassword {
		if n.Password, err = readPassword(ctx); err != nil {
			return err
		}
	}
	return root.Users.with(ctx, root.openOrCreate, func(s shell) error {
		if n.Fields, err = s.Config.Fields.User.FromText(c.Field); err != nil {
			return err
		}
		u, err := s.Accounts.Create(ctx, audit.Command, n)
		if err != nil {
			return err
		}
		return s.printLine(u.ViewAt(s.DB.Now()), "Created %s with the role %s and the id %s.", u.Email, u.Role, u.ID)
	})
}

type userArgument struct {
	User string `arg:"" help:"An address or an id."`
}

// update applies a change and reports it with outcome, which continues the user's address.
func (a userArgument) update(ctx context.Context, root *cli, change account.Change, outcome string) error {
	return root.Users.with(ctx, root.open, func(s shell) error {
		u, err := s.user(ctx, a.User)
		if err != nil {
			return err
		}
		if u, err = s.Accounts.Update(ctx, audit.Command, u.ID, change); err != nil {
			return err
		}
		return s.printLine(u.ViewAt(s.DB.Now()), "%s %s.", u.Email, outcome)
	})
}

type setRole struct {
	userArgument
	Role string `arg:"" help:"user, admin or one of auth.roles; several are joined with commas."`
}

func (r setRole) Run(ctx context.Context, root *cli) error {
	return r.update(ctx, root, account.Change{Role: &r.Role}, "now has the role "+r.Role)
}

type deactivateUser struct {
	userArgument
	Reason string `help:"Why, for the audit log." placeholder:"TEXT"`
}

func (d deactivateUser) Run(ctx context.Context, root *cli) error {
	return d.update(ctx, root, account.Change{Active: new(false), BanReason: d.Reason}, "is deactivated and signed out everywhere")
}

type activateUser struct{ userArgument }

func (a activateUser) Run(ctx context.Context, root *cli) error {
	return a.update(ctx, root, account.Change{Active: new(true)}, "is active")
}

type setPassword struct{ userArgument }

func (p setPassword) Run(ctx context.Context, root *cli) error {
	return root.Users.with(ctx, root.open, func(s shell) error {
		u, err := s.user(ctx, p.User)
		if err != nil {
			return err
		}
		password, err := readPassword(ctx)
		if err != nil {
			return err
		}
		if err := s.Accounts.SetPassword(ctx, audit.Command, u.ID, "password", password); err != nil {
			return err
		}
		return s.printLine(u.ViewAt(s.DB.Now()), "%s has a new password and is signed out everywhere.", u.Email)
	})
}

type removeSecondFactor struct{ userArgument }

func (r removeSecondFactor) Run(ctx context.Context, root *cli) error {
	return root.Users.with(ctx, root.open, func(s shell) error {
		found, err := s.user(ctx, r.User)
		if err != nil {
			return err
		}
		u, err := db.Transact(ctx, s.DB, func(tx *db.Tx) (*user.User, error) {
			u, err := user.Lock(ctx, tx, found.ID)
			if err != nil {
				return nil, err
			}
			return u, s.Accounts.RemoveSecondFactor(ctx, tx, audit.Command, u)
		})
		if err != nil {
			return err
		}
		return s.printLine(u.ViewAt(s.DB.Now()), "%s has no second factor now.", u.Email)
	})
}
