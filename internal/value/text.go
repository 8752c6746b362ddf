package value

import (
	"database/sql/driver"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/google/uuid"
)

// Text is an optional string: empty is NULL in SQL and null in JSON.
type Text string

// MarshalJSON implements json.Marshaler.
func (t Text) MarshalJSON() ([]byte, error) { return t.appendJSON(nil), nil }

func (t Text) appendJSON(buf []byte) []byte {
	if t == "" {
		return append(buf, "null"...)
	}
	return appendString(buf, string(t))
}

// Value implements driver.Valuer.
func (t Text) Value() (driver.Value, error) {
	if t == "" {
		return nil, nil
	}
	return string(t), nil
}

// Scan implements sql.Scanner.
func (t *Text) Scan(src any) error {
	text, ok := src.(string)
	if !ok && src != nil {
		return fmt.Errorf("cannot read %T as text", src)
	}
	*t = Text(text)
	return nil
}

// NewID returns a UUID. Version 7 sorts by time, which keeps indexes compact
// and orders rows made in the same millisecond.
func NewID() string { return uuid.Must(uuid.NewV7()).String() }

// Storable reports whether both databases can hold s as text.
func Storable(s string) bool { return utf8.ValidString(s) && !strings.ContainsRune(s, 0) }

// Clip makes s one line of valid text, at most size bytes long.
func Clip(s string, size int) string {
	s = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
	return strings.ToValidUTF8(s[:min(len(s), size)], "")
}
