package importer

import (
	"context"
	"encoding/json"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/user"
)

// fieldAdvice follows the list of a table's columns that were left out.
var fieldAdvice = map[*model]string{
	userModel:    " To keep them, declare them under auth.userFields and run again.",
	sessionModel: " To keep them, declare them under auth.sessionFields.",
}

func (im *Import) declaredFields(m *model) field.Schema {
	switch m {
	case userModel:
		return im.Config.Fields.User
	case sessionModel:
		return im.Config.Fields.Session
	}
	return nil
}

// userFieldsKind is a kind of its own, so that fields which are declared after a first import are added by the next.
func (c *converter) userFieldsKind() *kind {
	schema := c.Config.Fields.User
	return &kind{
		name: "users' fields", model: userModel,
		identify: func(r *row) string {
			if !slices.ContainsFunc(schema, func(f field.Field) bool { return r.has(f.Name) }) {
				return ""
			}
			return r.raw("id")
		},
		convert: func(r *row) entry {
			return entry{userID: importedID(r, "id", c.users, "user"), synced: []any{fieldValues(r, schema)}}
		},
		table: "users", only: "app_fields IS NOT NULL", synced: db.Names(`app_fields`),
		merge: func(stored, source []any) []any { // This keeps the values of fields that are no longer declared.
			return []any{field.Values(asText(stored[0])).With(source[0].(field.Values).Decode())}
		},
		add: func(_ context.Context, tx *db.Tx, entries []entry) error {
			for _, e := range entries {
				tx.Do(`UPDATE users SET app_fields = $2 WHERE id = $1 AND app_fields IS NULL`, e.id, e.synced[0])
			}
			return nil
		},
		// The fields go with their user. A run that has none declared must not take them away.
		owner: "id", remove: func(context.Context, *db.Tx, *user.User, string) error { return nil },
	}
}

// has reports whether the source has a column for a field.
func (r *row) has(name string) bool {
	_, ok := r.index[name]
	return ok
}

// fieldValues reads the declared fields of a row. A value of another type is reported and left out.
func fieldValues(r *row, schema field.Schema) field.Values {
	values := field.Changes{}
	for i := range schema {
		f := &schema[i]
		if !r.has(f.Name) {
			continue
		}
		text, raw := r.raw(f.Name), json.RawMessage("null")
		if r.get(f.Name) != nil {
			// Databases keep booleans and dates in several forms.
			if set, err := strconv.ParseBool(text); f.Type == field.Boolean && err == nil {
				text = strconv.FormatBool(set)
			} else if date, ok := r.date(f.Name); f.Type == field.Date && ok {
				text = field.FormatDate(date)
			}
			raw = f.FromText(text)
		}
		if err := values.Set(f, f.Name, raw); err != nil {
			r.note("a value was left out: %s", err)
		}
	}
	return field.Values("").With(values)
}
