package scope

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
)

// The operators of a Predicate.
const (
	Eq  = "eq"
	Neq = "neq"
	In  = "in"
)

// Predicate is one of three things: a comparison of Field with Value, a list
// in And that must all hold, or a list in Or of which one must.
type Predicate struct {
	Field    string `json:"field,omitempty"`
	Operator string `json:"operator,omitempty"`
	// Value is a string, a number, a bool, Null or a $currentUser path; for In,
	// a slice of them. Nil is an error, so a forgotten value is never a filter.
	Value any         `json:"value,omitempty"`
	And   []Predicate `json:"and,omitempty"`
	Or    []Predicate `json:"or,omitempty"`

	// decodeError is what was wrong with the JSON. It is reported when the predicate
	// is bound, where the path that leads to it is known.
	decodeError *Violation
}

// Null is the Value that stands for SQL's NULL.
type Null struct{}

// MarshalJSON implements json.Marshaler.
func (Null) MarshalJSON() ([]byte, error) { return []byte("null"), nil }

// UnmarshalJSON keeps every digit of a number, and tells null from no value.
func (p *Predicate) UnmarshalJSON(data []byte) error {
	var tree any
	if err := decodeExactly(data, &tree); err != nil {
		return err
	}
	*p = predicateOf(tree)
	return nil
}

func predicateOf(tree any) Predicate {
	object, ok := tree.(map[string]any)
	if !ok {
		return invalidPredicate("", "must be {field, operator, value}, {and: [...]} or {or: [...]}")
	}
	var p Predicate
	for _, key := range slices.Sorted(maps.Keys(object)) {
		member, want := object[key], "text"
		switch key {
		case "field":
			p.Field, ok = member.(string)
		case "operator":
			p.Operator, ok = member.(string)
		case "value":
			if p.Value = member; member == nil {
				p.Value = Null{}
			}
		case "and":
			p.And, ok = predicatesOf(member)
			want = "a list"
		case "or":
			p.Or, ok = predicatesOf(member)
			want = "a list"
		default:
			return invalidPredicate("."+key, "is not a key of a predicate: use field, operator and value, or one of and, or")
		}
		if !ok {
			return invalidPredicate("."+key, "must be "+want)
		}
	}
	return p
}

func predicatesOf(tree any) ([]Predicate, bool) {
	items, ok := tree.([]any)
	list := make([]Predicate, len(items))
	for i, item := range items {
		list[i] = predicateOf(item)
	}
	return list, ok
}

func invalidPredicate(key, problem string) Predicate {
	return Predicate{decodeError: &Violation{key, problem}}
}

// decodeExactly avoids float64, which would turn one large id into its neighbour.
func decodeExactly(data []byte, dest any) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	return decoder.Decode(dest)
}
