package importer

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

// row reads one row of the source, in whichever types its adapter chose. A
// column that the table lacks reads as NULL.
type row struct {
	values []any
	index  map[string]int

	imported   bool     // by an earlier run
	skipReason string   // the first reason not to import the row
	notes      []string // remarks to report if it is imported
}

// skip keeps the row from being imported. The report groups rows by reason, so a
// reason must not hold anything that is unique to one row. The same goes for notes.
func (r *row) skip(format string, args ...any) {
	if r.skipReason == "" {
		r.skipReason = fmt.Sprintf(format, args...)
	}
}

func (r *row) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

func (r *row) get(field string) any {
	if i, ok := r.index[field]; ok {
		return r.values[i]
	}
	return nil
}

func asText(v any) string {
	switch v := v.(type) {
	case nil:
		return ""
	case string:
		return v
	case []byte:
		return string(v)
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return fmt.Sprint(v)
}

func (r *row) raw(field string) string { return asText(r.get(field)) }

// label names the row in the report.
func (r *row) label() string {
	id := r.raw("id")
	if token := r.raw("token"); token != "" && token == id { // The report must hold no token.
		return "a session of " + r.raw("userId")
	}
	if email := r.raw("email"); email != "" {
		return id + " <" + email + ">"
	}
	return id
}

// maxExact keeps a value within what PostgreSQL can index.
const maxExact = 2048

// exact returns a value that must not be altered, such as an id. If it cannot be stored, the row is skipped.
func (r *row) exact(field string) string {
	text := r.raw(field)
	if len(text) > maxExact || fault.Line(field, text, maxExact) != nil {
		r.skip("%s is too long, or is not one line of text", field)
	}
	return text
}

// required is exact for a value that must be there.
func (r *row) required(field string) string {
	text := r.exact(field)
	if text == "" {
		r.skip("%s is empty", field)
	}
	return text
}

// line returns text for people to read. It cuts text that sojourn would refuse, as that would block later edits of the row.
func (r *row) line(field string, limit int) string {
	text := r.raw(field)
	if fault.Line(field, text, limit) == nil {
		return text
	}
	r.note("%s was cut to one line of at most %d characters", field, limit)
	runes := []rune(value.Clip(text, len(text)))
	return string(runes[:min(len(runes), limit)])
}

// imageURL returns a URL, or drops one that is too long for a reply.
func (r *row) imageURL(field string) value.Text {
	const limit = 60_000
	text := r.raw(field)
	if fault.Line(field, text, limit) != nil {
		r.note("%s was dropped: it is not one line of at most %d characters", field, limit)
		return ""
	}
	return value.Text(text)
}

func (r *row) flag(field string) bool {
	text := r.raw(field)
	set, err := strconv.ParseBool(text)
	if text != "" && err != nil {
		r.skip("%s is neither true nor false", field)
	}
	return set
}

func (r *row) count(field string) int64 {
	text := r.raw(field)
	n, err := strconv.ParseUint(text, 10, 63)
	if text != "" && err != nil {
		r.skip("%s is not a count", field)
	}
	return int64(n)
}

// time returns an instant, or 0 for NULL.
func (r *row) time(field string) value.Time {
	t, ok := r.date(field)
	if !ok && r.raw(field) != "" {
		r.skip("%s is not a date", field)
	}
	return value.TimeOf(t)
}

// date returns the zero time and false for a value that is not a date.
func (r *row) date(field string) (time.Time, bool) {
	t, ok := r.get(field).(time.Time)
	if !ok {
		t, ok = parseTime(r.raw(field))
	}
	if !ok || t.UTC().Year() < 1 || t.UTC().Year() > 9999 {
		return time.Time{}, false
	}
	return t, true
}

var timeLayouts = []string{time.RFC3339, "2006-01-02T15:04:05Z07", "2006-01-02T15:04:05"}

// parseTime reads ISO 8601, where no zone is UTC, and Unix seconds or milliseconds.
func parseTime(text string) (time.Time, bool) {
	if n, err := strconv.ParseFloat(text, 64); err == nil {
		// As seconds this is the year 5138, and as milliseconds 1973.
		const secondsBelow = 1e11
		if n < secondsBelow {
			n *= 1000
		}
		return time.UnixMilli(int64(n)), n >= 0 && n < 1e15
	}
	for _, layout := range timeLayouts {
		if t, err := time.Parse(layout, strings.Replace(text, " ", "T", 1)); err == nil {
			return t, true
		}
	}
	return time.Time{}, false
}
