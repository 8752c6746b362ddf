package db

import (
	"encoding/base64"
	"fmt"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

// How many rows a page holds.
const (
	DefaultPageSize = 100
	MaxPageSize     = 1000
)

// Page asks for part of a list that runs newest first. The zero value is the first page.
type Page struct {
	Limit int
	at    value.Time
	id    string
}

// ParsePage reads the limit and cursor of a request; either may be empty.
func ParsePage(limit, cursor string) (page Page, err error) {
	if limit != "" {
		if page.Limit, err = strconv.Atoi(limit); err != nil || page.Limit < 1 || page.Limit > MaxPageSize {
			return page, fault.Field("limit", "must be a number from 1 to %d", MaxPageSize)
		}
	}
	if cursor == "" {
		return page, nil
	}
	decoded, decodeErr := base64.RawURLEncoding.DecodeString(cursor)
	digits, id, _ := strings.Cut(string(decoded), " ")
	at, err := strconv.ParseInt(digits, 10, 64)
	if decodeErr != nil || err != nil || at <= 0 || id == "" || !value.Storable(id) {
		return page, fault.Field("cursor", "is not a nextCursor from an earlier page")
	}
	page.at, page.id = value.Time(at), id
	return page, nil
}

func (p Page) size() int {
	if p.Limit == 0 {
		return DefaultPageSize
	}
	return p.Limit
}

// Seek narrows w to the page and returns the ORDER BY and LIMIT that go with
// it. It asks for one row too many, from which Cut learns that more follow.
func (p Page) Seek(w *Where, timeColumn, idColumn string) string {
	if p.id != "" {
		w.And("("+timeColumn+", "+idColumn+") < (?, ?)", p.at, p.id)
	}
	return p.OrderBy(w, timeColumn, idColumn)
}

// OrderBy returns what Seek does, and leaves the conditions of w alone.
func (p Page) OrderBy(w *Where, timeColumn, idColumn string) string {
	return " ORDER BY " + timeColumn + " DESC, " + idColumn + " DESC LIMIT " + w.Bind(p.size()+1)
}

// Cut returns the rows of the page, and the cursor of the next if there is one.
func Cut[T any](p Page, rows []T, key func(*T) (value.Time, string)) ([]T, value.Text) {
	if len(rows) <= p.size() {
		return rows, ""
	}
	at, id := key(&rows[p.size()-1])
	return rows[:p.size()], value.Text(base64.RawURLEncoding.EncodeToString(fmt.Appendf(nil, "%d %s", int64(at), id)))
}
