package db

import (
	"cmp"
	"context"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/value"
)

// Search asks for part of a list in the terms of Better Auth's client: sorted
// and filtered by any attribute, and paged by offset.
type Search struct {
	Limit, Offset int // a Limit of 0 is DefaultPageSize

	sortBy     string
	descending bool
	tests      []test
}

// test compares an attribute. param is how its three query parameters begin.
type test struct {
	param, attribute, operator string
	values                     []string
}

// Attribute is a column that a Search may name. Type is a value of its type: "", false or a value.Time.
type Attribute struct {
	Column string
	Type   any
}

// Attributes are a list's, by their names in JSON. They include id and createdAt.
type Attributes map[string]Attribute

// ParseSearch reads limit, offset, sortBy, sortDirection, and the Field,
// Operator and Value of both search and filter.
func ParseSearch(query url.Values) (s Search, err error) {
	if s.Limit, err = ParseCount(query, "limit", MaxPageSize); err != nil {
		return s, err
	}
	if s.Offset, err = ParseCount(query, "offset", 1<<31-1); err != nil {
		return s, err
	}
	direction := cmp.Or(query.Get("sortDirection"), "asc")
	if direction != "asc" && direction != "desc" {
		return s, fault.Field("sortDirection", "must be asc or desc")
	}
	s.sortBy, s.descending = query.Get("sortBy"), direction == "desc"
	for _, t := range []test{{param: "search", operator: "contains"}, {param: "filter", operator: "eq"}} {
		if t.values = query[t.param+"Value"]; t.values != nil && (t.param == "filter" || t.values[0] != "") {
			t.attribute, t.operator = cmp.Or(query.Get(t.param+"Field"), "email"), cmp.Or(query.Get(t.param+"Operator"), t.operator)
			s.tests = append(s.tests, t)
		}
	}
	return s, nil
}

// ParseCount reads a parameter that is a number from 0 to most, or absent.
func ParseCount(query url.Values, name string, most int) (int, error) {
	count, err := strconv.Atoi(cmp.Or(query.Get(name), "0"))
	if err != nil || count < 0 || count > most {
		return 0, fault.Field(name, "must be a number from 0 to %d", most)
	}
	return count, nil
}

// Source is a list that can be searched.
type Source[T any] struct {
	Select, From string
	Fields       func(*T) []any
	Attributes   Attributes
}

// Find returns the rows of w that s asks for, oldest first by default, and how many match in all.
func (src Source[T]) Find(ctx context.Context, q Querier, w Where, s Search) (rows []T, total int64, err error) {
	for _, t := range s.tests {
		if err := t.narrow(&w, src.Attributes); err != nil {
			return nil, 0, err
		}
	}
	sortBy, err := src.Attributes.named("sortBy", cmp.Or(s.sortBy, "createdAt"))
	if err != nil {
		return nil, 0, err
	}
	matching := ` FROM ` + src.From + ` WHERE ` + w.String()
	if total, err = Count(ctx, q, `SELECT count(*)`+matching, w.Args...); err != nil {
		return nil, 0, err
	}
	direction, nulls := " ASC", " NULLS LAST"
	if s.descending {
		direction, nulls = " DESC", " NULLS FIRST"
	}
	if sortBy == src.Attributes["createdAt"] { // It is never null, and SQLite can then read its index in order.
		nulls = ""
	}
	order := ` ORDER BY ` + sortBy.Column + direction + nulls + `, ` + src.Attributes["id"].Column + direction +
		` LIMIT ` + w.Bind(cmp.Or(s.Limit, DefaultPageSize)) + ` OFFSET ` + w.Bind(s.Offset)
	rows, err = All(ctx, q, src.Fields, `SELECT `+src.Select+matching+order, w.Args...)
	return rows, total, err
}

func (a Attributes) named(param, name string) (Attribute, error) {
	attribute, ok := a[name]
	if !ok {
		return attribute, fault.Field(param, "must be one of %s", strings.Join(slices.Sorted(maps.Keys(a)), ", "))
	}
	return attribute, nil
}

var (
	comparisons = map[string]string{"eq": "=", "ne": "<>", "lt": "<", "lte": "<=", "gt": ">", "gte": ">=", "in": "IN", "not_in": "NOT IN"}
	patterns    = map[string][2]string{"contains": {"%", "%"}, "starts_with": {"", "%"}, "ends_with": {"%", ""}}
)

func (t test) narrow(w *Where, attributes Attributes) error {
	attribute, err := attributes.named(t.param+"Field", t.attribute)
	if err != nil {
		return err
	}
	if around, ok := patterns[t.operator]; ok && attribute.Type == "" {
		w.And(w.like(around[0], t.values[0], around[1], `lower(`+attribute.Column+`)`))
		return nil
	}
	comparison, ok := comparisons[t.operator]
	if !ok {
		return fault.Field(t.param+"Operator", "must be eq, ne, lt, lte, gt, gte, in or not_in, or for text contains, starts_with or ends_with")
	}
	texts := t.values[:1]
	if strings.HasSuffix(comparison, "IN") {
		if texts = strings.Split(strings.Join(t.values, ","), ","); len(texts) > MaxPageSize {
			return fault.Field(t.param+"Value", "has more than %d values", MaxPageSize)
		}
	}
	if t.attribute == "email" && slices.Contains([]string{"eq", "ne", "in", "not_in"}, t.operator) {
		texts, comparison = emailSpellings(texts), "IN"
		if t.operator == "ne" || t.operator == "not_in" {
			comparison = "NOT IN"
		}
	}
	marks := make([]string, len(texts))
	for i, text := range texts {
		arg, err := t.parse(attribute, text)
		if err != nil {
			return err
		}
		marks[i] = w.Bind(arg)
	}
	w.And(attribute.Column + " " + comparison + " (" + strings.Join(marks, ", ") + ")")
	return nil
}

func (t test) parse(attribute Attribute, text string) (any, error) {
	switch attribute.Type.(type) {
	case bool:
		if text != "true" && text != "false" {
			return nil, fault.Field(t.param+"Value", "must be true or false")
		}
		return text == "true", nil
	case value.Time:
		for _, layout := range []string{time.RFC3339, time.DateOnly} {
			if at, err := time.Parse(layout, text); err == nil {
				return at.UnixMilli(), nil
			}
		}
		return nil, fault.Field(t.param+"Value", "must be a time such as 2030-01-31T09:00:00Z")
	}
	if t.attribute == "email" { // Addresses are stored in lower case.
		return strings.ToLower(strings.TrimSpace(text)), nil
	}
	return text, nil
}

func emailSpellings(emails []string) []string {
	var spellings []string
	for _, email := range emails {
		spellings = append(spellings, input.EmailSpellings(email)...)
	}
	return spellings
}

// Contains returns a condition, for And, that a column contains search text in any case or spelling.
// The column must be the result of SQL's lower.
func (w *Where) Contains(text, lowered string) string { return w.like("%", text, "%", lowered) }

func (w *Where) like(before, text, after, lowered string) string {
	var alternatives []string
	for _, term := range input.SearchTerms(text) {
		alternatives = append(alternatives, lowered+` LIKE `+w.Bind(before+EscapeLike(term)+after)+` ESCAPE '\'`)
	}
	return strings.Join(alternatives, " OR ")
}
