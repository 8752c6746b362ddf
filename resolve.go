package sojourn

import (
	"cmp"
	"context"
	"errors"
	"net/http"

	"github.com/sojourn/sojourn/internal/access"
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/scope"
	"github.com/sojourn/sojourn/internal/user"
)

// Query asks which rows of a table the signed-in user may act on. Its fields are
//
//	Table   string      // one of the config file's tables
//	Action  string      // read (the default), write, create, update or delete
//	Filter  []Predicate // must all hold, besides the table's own rule
//	Dialect string      // postgres (the default), sqlite or mysql
//	Row     Row         // optional: a row to judge
type Query = scope.Query

// Predicate is a comparison of Field with Value by Operator (eq, neq or in), a
// list And that must all hold, or a list Or of which one must. A Value is a
// string, a number, a bool, [Null] or a $currentUser path; for in, a slice of them.
type Predicate = scope.Predicate

// Null is the Value of a [Predicate] that stands for SQL's NULL.
type Null = scope.Null

// Row holds a row's values by column.
type Row = scope.Row

// Resolution is the answer to a [Query]. SQL is a condition for a WHERE clause
// and Args are its parameters; Filter is the same as predicates. Allowed says
// whether the query's Row matches, and the method Matches judges any other.
type Resolution = scope.Resolution

// Resolve joins a table's rule with the query's filter and fills in the user's
// values, the record that they have in context included. A user with no
// assignment gets a condition that matches no row.
//
// The request must have passed [Server.Require]. Call it before writing the
// reply: it clears a scope cookie that is no longer allowed.
func (s *Server) Resolve(w http.ResponseWriter, r *http.Request, q Query) (Resolution, error) {
	l := admitted(r.Context())
	if l == nil {
		return Resolution{}, errors.New("sojourn: Resolve needs a request that has passed Require")
	}
	c, err := s.call(w, r, l.Realm)
	if err != nil {
		return Resolution{}, err
	}
	current, err := c.CurrentUser(l)
	if err != nil {
		return Resolution{}, err
	}
	return c.Config.Scope.Resolve(current, q)
}

// Assign lets a user act for a record of a scope table. Doing it again changes nothing.
func (s *Server) Assign(ctx context.Context, userID, table, recordID string) error {
	return s.changeAccess(ctx, userID, table, recordID, func(tx *db.Tx, u *user.User) error {
		_, err := access.Grant(ctx, tx, audit.Service, u, table, recordID)
		return err
	})
}

// Unassign undoes [Server.Assign]. It counts from the user's next request.
func (s *Server) Unassign(ctx context.Context, userID, table, recordID string) error {
	return s.changeAccess(ctx, userID, table, recordID, func(tx *db.Tx, u *user.User) error {
		return access.Revoke(tx, audit.Service, u, table, recordID)
	})
}

func (s *Server) changeAccess(ctx context.Context, userID, table, recordID string, change func(*db.Tx, *user.User) error) error {
	if err := cmp.Or(checkUserID(userID), s.app.Config.Scope.RequireScopeTable(table), access.ValidateRecordID(recordID)); err != nil {
		return err
	}
	if err := db.StoredIDs(ctx, s.app.DB, &userID); err != nil {
		return err
	}
	return s.app.DB.Write(ctx, func(tx *db.Tx) error {
		u, err := user.Lock(ctx, tx, userID)
		if err != nil {
			return err
		}
		return change(tx, u)
	})
}
