package field

import (
	"database/sql/driver"
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

// Values is what is stored for one user or session: a JSON object, or "" for NULL.
// It keeps the value of a field that is no longer declared, so a mistake in the config loses nothing.
type Values string

// Value implements driver.Valuer.
func (v Values) Value() (driver.Value, error) { return value.Text(v).Value() }

// Scan implements sql.Scanner.
func (v *Values) Scan(src any) error { return (*value.Text)(v).Scan(src) }

// Decode returns each stored value by its name.
func (v Values) Decode() Changes {
	stored := Changes{}
	if v != "" {
		_ = json.Unmarshal([]byte(v), &stored) // Only With writes them. Anything else reads as no values.
	}
	return stored
}

// With returns the values after the changes.
func (v Values) With(changes Changes) Values {
	if len(changes) == 0 {
		return v
	}
	stored := v.Decode()
	maps.Copy(stored, changes)
	encoded, _ := json.Marshal(stored) // Each value has come from Parse.
	return Values(encoded)
}

// Changes maps the names of fields to their new values, which have come from Parse.
type Changes map[string]json.RawMessage

// Set checks a value and adds it to the changes. label is the field's name in an error.
func (c Changes) Set(f *Field, label string, raw json.RawMessage) error {
	parsed, err := f.Parse(raw)
	if err != nil {
		return fault.Field(label, "%v", err)
	}
	if f.Required && isNull(parsed) {
		return errMissing(label)
	}
	c[f.Name] = parsed
	return nil
}

func errMissing(label string) error {
	return fault.Invalid.New("MISSING_FIELD", "%s is required", label)
}

// NotAllowed is the error for a user who tries to set a field that only admins and the back end may set.
func NotAllowed(name string) error {
	return fault.Invalid.New("FIELD_NOT_ALLOWED", "%s is not allowed to be set", name)
}

// FromGo checks the values that a Go program gives. It refuses a name that is not declared.
func (s Schema) FromGo(values map[string]any) (Changes, error) {
	return changesOf(s, values, func(_ *Field, v any) (json.RawMessage, error) { return json.Marshal(v) })
}

// FromText is FromGo for values that were typed, as on a command line.
func (s Schema) FromText(values map[string]string) (Changes, error) {
	return changesOf(s, values, func(f *Field, text string) (json.RawMessage, error) { return f.FromText(text), nil })
}

func changesOf[T any](s Schema, values map[string]T, encode func(*Field, T) (json.RawMessage, error)) (Changes, error) {
	changes := Changes{}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		f := s.Find(name)
		if f == nil {
			return nil, fault.Field(value.Clip(name, 64), "is not a declared field")
		}
		raw, err := encode(f, values[name])
		if err != nil {
			return nil, fault.Field(name, "%v", f.wrongType())
		}
		if err := changes.Set(f, name, raw); err != nil {
			return nil, err
		}
	}
	return changes, nil
}

// CheckRequired refuses the fields of a new user if a required one has neither a value nor a default.
func (s Schema) CheckRequired(given Changes) error {
	for _, f := range s {
		if f.Required && f.Default == nil && given[f.Name] == nil {
			return errMissing(f.Name)
		}
	}
	return nil
}

// Initial returns the values of a new user. The defaults are stored
// with it, so that a later change of a default leaves it as it was.
func (s Schema) Initial(given Changes) Values {
	if len(s) == 0 {
		return ""
	}
	all := Changes{}
	for _, f := range s {
		if f.Default != nil {
			all[f.Name] = f.Default
		}
	}
	maps.Copy(all, given)
	return Values("").With(all)
}

// Entry is a field with the value that a user or session has for it.
type Entry struct {
	*Field
	JSON json.RawMessage
}

// Read returns an entry for each declared field. A field with no stored value has its default,
// or else null. So does one whose stored value is of a type that the field had earlier.
func (s Schema) Read(v Values) []Entry {
	if len(s) == 0 {
		return nil
	}
	stored, entries := v.Decode(), make([]Entry, len(s))
	for i := range s {
		entry := Entry{&s[i], stored[s[i].Name]}
		if !entry.fitsType() {
			entry.JSON = entry.Default
		}
		if entry.JSON == nil {
			entry.JSON = null
		}
		entries[i] = entry
	}
	return entries
}

func (e Entry) fitsType() bool {
	if len(e.JSON) == 0 {
		return false
	}
	switch e.JSON[0] {
	case 'n':
		return true
	case 't', 'f':
		return e.Type == Boolean
	case '"':
		var date time.Time
		return e.Type == String || (e.Type == Date && date.UnmarshalJSON(e.JSON) == nil)
	default:
		return e.Type == Number
	}
}

// Go returns the value as a string, a float64, a bool or a time.Time, or nil for null.
func (e Entry) Go() any {
	var date time.Time
	if e.Type == Date && !isNull(e.JSON) && date.UnmarshalJSON(e.JSON) == nil {
		return date
	}
	var v any
	_ = json.Unmarshal(e.JSON, &v) // Read has checked it.
	return v
}

// Map returns the Go value of each declared field, or nil if there are none.
func (s Schema) Map(v Values) map[string]any {
	if len(s) == 0 {
		return nil
	}
	values := make(map[string]any, len(s))
	for _, entry := range s.Read(v) {
		values[entry.Name] = entry.Go()
	}
	return values
}

// AppendTo adds the declared fields to the end of an encoded JSON object that has other members.
func (s Schema) AppendTo(object []byte, v Values) []byte {
	if len(s) == 0 {
		return object
	}
	object = object[:len(object)-1]
	for _, entry := range s.Read(v) {
		object = append(append(append(object, `,"`...), entry.Name...), `":`...) // No name needs escaping.
		object = append(object, entry.JSON...)
	}
	return append(object, '}')
}
