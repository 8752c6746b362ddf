package db

import (
	"errors"

	"github.com/jackc/pgx/v5/pgconn"
	driver "modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// IsDuplicate reports whether a statement broke a unique constraint. It is for
// UPDATE, which has no ON CONFLICT; the transaction cannot go on after it.
func IsDuplicate(err error) bool {
	const uniqueViolation = "23505"
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok {
		return failure.Code == uniqueViolation
	}
	failure, ok := errors.AsType[*driver.Error](err)
	return ok && failure.Code() == sqlite3.SQLITE_CONSTRAINT_UNIQUE
}
