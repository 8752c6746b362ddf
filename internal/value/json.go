package value

import (
	"database/sql/driver"
	"encoding/json"
	"fmt"
)

// List is a list of names. It is never null in JSON.
type List []string

// MarshalJSON implements json.Marshaler.
func (l List) MarshalJSON() ([]byte, error) { return l.appendJSON(nil), nil }

func (l List) appendJSON(buf []byte) []byte {
	buf = append(buf, '[')
	for i, name := range l {
		if i > 0 {
			buf = append(buf, ',')
		}
		buf = appendString(buf, name)
	}
	return append(buf, ']')
}

// Value implements driver.Valuer.
func (l List) Value() (driver.Value, error) {
	if len(l) == 0 {
		return nil, nil
	}
	return JSONValue(l)
}

// Scan implements sql.Scanner.
func (l *List) Scan(src any) error { return ScanJSON(l, src) }

// JSONValue is the Value method of a type that is stored as JSON text.
func JSONValue(v any) (driver.Value, error) {
	data, err := json.Marshal(v)
	return string(data), err
}

// ScanJSON is the Scan method of a type that is stored as JSON text.
func ScanJSON[T any](dest *T, src any) error {
	var zero T
	*dest = zero
	switch text := src.(type) {
	case nil:
		return nil
	case string:
		return json.Unmarshal([]byte(text), dest)
	default:
		return fmt.Errorf("cannot read %T as JSON", src)
	}
}

// Optional is a field of a partial update. It tells a field that was left out
// from one that was sent as null, which leaves Value at zero.
type Optional[T any] struct {
	Set   bool
	Value T
}

// Some returns an Optional that is set to v.
func Some[T any](v T) Optional[T] { return Optional[T]{Set: true, Value: v} }

// UnmarshalJSON implements json.Unmarshaler.
func (o *Optional[T]) UnmarshalJSON(data []byte) error {
	o.Set = true
	return json.Unmarshal(data, &o.Value)
}
