package db

import (
	"context"

	"github.com/sojourn/sojourn/internal/input"
)

// StoredID returns an id that somebody typed in the form that the tables hold. That
// is input.ID, unless an import brought over a UUID in exactly these capitals.
// It reads the database only for a UUID that has capitals.
func StoredID(ctx context.Context, q Querier, typed string) (string, error) {
	if input.Trim(typed) == "" { // Blanks must not become "", which many filters take to mean everything.
		return typed, nil
	}
	typed = input.Trim(typed)
	id := input.ID(typed)
	if id == typed {
		return id, nil
	}
	imported, err := Count(ctx, q, `SELECT 1 FROM imported_rows
		WHERE kind IN ('users', 'organizations', 'members', 'teams', 'invitations', 'sessions', 'passkeys') AND id = $1`, typed)
	if err != nil {
		return "", err
	}
	if imported > 0 {
		return typed, nil
	}
	return id, nil
}

// StoredIDs replaces each id with its StoredID.
func StoredIDs(ctx context.Context, q Querier, ids ...*string) error {
	for _, id := range ids {
		stored, err := StoredID(ctx, q, *id)
		if err != nil {
			return err
		}
		*id = stored
	}
	return nil
}
