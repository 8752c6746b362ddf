package web

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/value"
)

// FieldInput says which of the app's own fields a route's body may hold. The zero value is none.
type FieldInput struct {
	of      func(*field.Declared) field.Schema
	byAdmin bool   // also those that users may not set
	within  string // the key of the object that holds them, if that is not the body itself
}

func userFields(d *field.Declared) field.Schema { return d.User }

// The kinds of FieldInput. A route that has one finds the values in Call.Fields.
var (
	OwnUserFields    = FieldInput{of: userFields}
	OwnSessionFields = FieldInput{of: func(d *field.Declared) field.Schema { return d.Session }}
	AllUserFields    = FieldInput{of: userFields, byAdmin: true}
)

// Within returns the input for fields that lie in one object of the body.
func (in FieldInput) Within(key string) FieldInput {
	in.within = key
	return in
}

// Accepted returns the fields that the body may hold, and the key of the object that holds them, if any.
func (in FieldInput) Accepted(declared *field.Declared) (fields field.Schema, within string) {
	if in.of == nil {
		return nil, ""
	}
	return slices.DeleteFunc(slices.Clone(in.of(declared)), func(f field.Field) bool { return !f.Input && !in.byAdmin }), in.within
}

// takeFields moves the declared fields from the body to c.Fields, so that the rest is read as on any route.
func (c *Call) takeFields(e *Endpoint) error {
	body, err := c.readBody(maxJSON)
	if err != nil {
		return err
	}
	var whole, given map[string]json.RawMessage
	if !utf8.Valid(body) || json.Unmarshal(body, &whole) != nil {
		return nil //nolint:nilerr // Reading the input says what is wrong with the body.
	}
	in, prefix := e.Fields, ""
	if in.within == "" {
		given = whole
	} else {
		prefix = in.within + "."
		_ = json.Unmarshal(whole[in.within], &given) // The same holds for this part.
	}

	schema := in.of(&c.Config.Fields)
	c.Fields = field.Changes{}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		f, raw := schema.Find(name), given[name]
		switch {
		case f == nil:
			c.noteUndeclared(e, name)
			continue
		case !f.Input && !in.byAdmin:
			return field.NotAllowed(name)
		case c.isForm:
			var text string
			_ = json.Unmarshal(raw, &text) // A form holds only text.
			raw = f.FromText(text)
		}
		if err := c.Fields.Set(f, prefix+name, raw); err != nil {
			return err
		}
		delete(given, name)
	}
	if len(c.Fields) == 0 {
		return nil
	}
	if c.body, err = json.Marshal(given); err == nil && in.within != "" {
		whole[in.within] = c.body
		c.body, err = json.Marshal(whole)
	}
	return err
}

// undeclaredNames remembers which names were logged. Anyone can send new ones, so there is a bound.
type undeclaredNames struct {
	sync.Mutex
	logged map[string]bool
}

const maxUndeclaredNames = 100

// noteUndeclared logs, once, a field that the route will ignore. Without it a forgotten declaration would lose data silently.
func (c *Call) noteUndeclared(e *Endpoint, name string) {
	input := e.Input.Type
	for _, member := range reflect.VisibleFields(input) {
		if e.Fields.within != "" && jsonName(member) == e.Fields.within {
			input = member.Type
		}
	}
	isName := func(member reflect.StructField) bool { return strings.EqualFold(jsonName(member), name) }
	if e.Strict || slices.ContainsFunc(reflect.VisibleFields(input), isName) {
		return
	}
	name = value.Clip(name, 64)
	c.undeclared.Lock()
	defer c.undeclared.Unlock()
	if c.undeclared.logged[name] || len(c.undeclared.logged) == maxUndeclaredNames {
		return
	}
	if c.undeclared.logged == nil {
		c.undeclared.logged = map[string]bool{}
	}
	c.undeclared.logged[name] = true
	c.Log.Warn("a field was ignored, as it is not declared under auth.userFields or auth.sessionFields", "field", name, "route", e.Pattern)
}
