package web

import (
	"reflect"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/db"
)

// idNames are the parameters and fields that hold ids of sojourn's own. Every route
// gets them in their stored form, so that no handler compares an id as it was typed.
// Others, such as deviceId and recordId, are the app's and stay as they are.
var idNames = []string{
	"id", "userId", "sessionId", "tenantId", "primaryTenantId", "organization", "organizationId",
	"teamId", "memberId", "memberIdOrEmail", "invitationId",
}

// normalizeURLIDs rewrites the ids in the path's wildcards and in the query.
func (c *Call) normalizeURLIDs() error {
	if strings.Contains(c.R.Pattern, "{") {
		for _, name := range idNames {
			if typed := c.R.PathValue(name); typed != "" {
				id, err := db.StoredID(c.Context(), c.DB, typed)
				if err != nil {
					return err
				}
				c.R.SetPathValue(name, id)
			}
		}
	}
	for name, values := range c.Query {
		if slices.Contains(idNames, name) {
			id, err := db.StoredID(c.Context(), c.DB, values[0])
			if err != nil {
				return err
			}
			values[0] = id
		}
	}
	return nil
}

// idFieldsOf returns the indexes of the JSON fields of an input that hold ids.
func idFieldsOf(t reflect.Type) [][]int {
	var indexes [][]int
	for _, field := range reflect.VisibleFields(t) {
		if slices.Contains(idNames, jsonName(field)) {
			indexes = append(indexes, field.Index)
		}
	}
	return indexes
}

func jsonName(field reflect.StructField) string {
	name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
	return name
}

// normalizeID rewrites a field that is a string, a pointer to one or a value.Optional of one.
func (c *Call) normalizeID(field reflect.Value) error {
	switch field.Kind() {
	case reflect.Pointer:
		return c.normalizeID(field.Elem())
	case reflect.Struct:
		return c.normalizeID(field.FieldByName("Value"))
	case reflect.String:
		ids := strings.Split(field.String(), ",") // teamId may name several.
		for i, typed := range ids {
			var err error
			if ids[i], err = db.StoredID(c.Context(), c.DB, typed); err != nil {
				return err
			}
		}
		field.SetString(strings.Join(ids, ","))
	}
	return nil
}
