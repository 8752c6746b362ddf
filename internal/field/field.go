// Package field is the app's own fields of users and sessions: how they are
// declared, which values they take, and how those values are stored.
package field

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/sojourn/sojourn/internal/value"
)

// Type is the type of a field's values.
type Type string

// The types. In Go their values are string, float64, bool and time.Time.
const (
	String  Type = "string"
	Number  Type = "number"
	Boolean Type = "boolean"
	Date    Type = "date"
)

// Field is one declared field.
type Field struct {
	Name     string
	Type     Type
	Default  json.RawMessage // from Parse; nil if there is none
	Required bool
	Input    bool // users may set it themselves
	Claim    bool // it is put in JWTs
}

// Schema is the declared fields of users, or of sessions, in the order of the config file.
type Schema []Field

// Find returns the field of that name, or nil.
func (s Schema) Find(name string) *Field {
	if i := slices.IndexFunc(s, func(f Field) bool { return f.Name == name }); i >= 0 {
		return &s[i]
	}
	return nil
}

// Claims returns the fields that are put in JWTs.
func (s Schema) Claims() Schema {
	var claims Schema
	for _, f := range s {
		if f.Claim {
			claims = append(claims, f)
		}
	}
	return claims
}

// The limits on a string. A claim's is lower, as a JWT has to fit in a header.
const (
	maxString = 10_000
	maxClaim  = 256
)

var null = json.RawMessage("null")

func isNull(raw json.RawMessage) bool { return string(raw) == "null" }

// Parse checks a JSON value against the field's type, and returns it in the form in which it is
// stored. Null is a value of every type. The error's text continues the field's name.
func (f *Field) Parse(raw json.RawMessage) (json.RawMessage, error) {
	var decoded any
	if err := json.Unmarshal(raw, &decoded); err != nil {
		return nil, f.wrongType()
	}
	switch v := decoded.(type) {
	case nil:
		return null, nil
	case string:
		if f.Type == String || f.Type == Date {
			return f.parseString(v)
		}
	case float64:
		if f.Type == Number {
			return json.Marshal(v)
		}
	case bool:
		if f.Type == Boolean {
			return json.Marshal(v)
		}
	}
	return nil, f.wrongType()
}

func (f *Field) parseString(text string) (json.RawMessage, error) {
	if f.Type == Date {
		for _, layout := range []string{time.RFC3339, time.DateOnly} {
			if t, err := time.Parse(layout, text); err == nil && t.UTC().Year() >= 1 && t.UTC().Year() <= 9999 {
				return json.Marshal(FormatDate(t))
			}
		}
		return nil, f.wrongType()
	}
	limit := maxString
	if f.Claim {
		limit = maxClaim
	}
	if utf8.RuneCountInString(text) > limit {
		return nil, fmt.Errorf("is longer than %d characters", limit)
	}
	if !value.Storable(text) {
		return nil, errNUL
	}
	return json.Marshal(text)
}

// FormatDate writes a date as replies have it. Better Auth's client misreads more than three fractional digits.
func FormatDate(t time.Time) string { return t.UTC().Format("2006-01-02T15:04:05.000Z") }

func (f *Field) wrongType() error { return errWrongType[f.Type] }

var (
	errNUL       = errors.New("holds a NUL character")
	errWrongType = map[Type]error{
		String:  errors.New("must be a string"),
		Number:  errors.New("must be a number"),
		Boolean: errors.New("must be true or false"),
		Date:    errors.New("must be a date such as 2030-01-31 or 2030-01-31T12:00:00Z"),
	}
)

// FromText returns the JSON for a value from a source that has only text, such as a
// form. Text that is not of the field's type stays a string, for Parse to refuse.
func (f *Field) FromText(text string) json.RawMessage {
	var v any = text
	trimmed := strings.ToLower(strings.TrimSpace(text))
	switch {
	case f.Type == String:
	case trimmed == "":
		return null
	case f.Type == Number:
		if number, err := strconv.ParseFloat(trimmed, 64); err == nil {
			v = number
		}
	case f.Type == Boolean:
		if on, known := ParseBool(trimmed); known {
			v = on
		}
	}
	raw, err := json.Marshal(v)
	if err != nil { // JSON has no NaN or infinity.
		raw, _ = json.Marshal(text)
	}
	return raw
}

// booleans includes "on", which is what a checkbox with no value sends.
var booleans = map[string]bool{"true": true, "on": true, "1": true, "false": false, "off": false, "0": false}

// ParseBool reads a boolean as a form sends it.
func ParseBool(text string) (on, known bool) {
	on, known = booleans[strings.ToLower(text)]
	return on, known
}
