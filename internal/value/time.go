// Package value holds the small types that travel between SQL, Go and JSON.
// The zero value of each is NULL in the database.
package value

import (
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"reflect"
	"time"
)

// Time is an instant in Unix milliseconds; zero means never. Milliseconds are
// all that Better Auth's client can read: it takes ".999999" for 999,999 ms.
type Time int64

// TimeOf converts t, dropping what is finer than a millisecond.
func TimeOf(t time.Time) Time {
	if t.IsZero() {
		return 0
	}
	return Time(t.UnixMilli())
}

// Std returns t in UTC, or the zero time.Time for never.
func (t Time) Std() time.Time {
	if t == 0 {
		return time.Time{}
	}
	return time.UnixMilli(int64(t)).UTC()
}

// Add returns t+d.
func (t Time) Add(d Duration) Time { return t + Time(d.Std().Milliseconds()) }

// Sub returns t-u.
func (t Time) Sub(u Time) Duration { return Duration(t-u) * Duration(time.Millisecond) }

// Unix returns t in whole seconds.
func (t Time) Unix() int64 { return int64(t) / 1000 }

func (t Time) String() string {
	if t == 0 {
		return ""
	}
	return string(t.appendText(nil))
}

// appendText adds the milliseconds itself, because package time has a fast path for time.RFC3339 only.
func (t Time) appendText(buf []byte) []byte {
	std := t.Std()
	buf, ms := std.AppendFormat(buf, time.RFC3339), std.Nanosecond()/1e6
	return append(buf[:len(buf)-len("Z")], '.', byte('0'+ms/100), byte('0'+ms/10%10), byte('0'+ms%10), 'Z')
}

// MarshalJSON writes RFC 3339 with three fractional digits, or null.
func (t Time) MarshalJSON() ([]byte, error) { return t.appendJSON(nil), nil }

func (t Time) appendJSON(buf []byte) []byte {
	if t == 0 {
		return append(buf, "null"...)
	}
	return append(t.appendText(append(buf, '"')), '"')
}

// UnmarshalJSON reads RFC 3339 or null.
func (t *Time) UnmarshalJSON(data []byte) error {
	var parsed *time.Time
	if json.Unmarshal(data, &parsed) != nil {
		return &json.UnmarshalTypeError{Value: "value", Type: reflect.TypeFor[Time]()} // encoding/json adds the field's name to this type of error.
	}
	if *t = 0; parsed != nil {
		*t = Time(max(parsed.UnixMilli(), 1)) // Zero means never, so a date in or before 1970 becomes 1.
	}
	return nil
}

// Value implements driver.Valuer.
func (t Time) Value() (driver.Value, error) {
	if t == 0 {
		return nil, nil
	}
	return int64(t), nil
}

// Scan implements sql.Scanner.
func (t *Time) Scan(src any) error {
	ms, ok := src.(int64)
	if !ok && src != nil {
		return fmt.Errorf("cannot read %T as a time", src)
	}
	*t = Time(ms)
	return nil
}
